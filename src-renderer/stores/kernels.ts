import { defineStore } from 'pinia'
import { useQuery } from '../use-call'

/** The built-in kernels. Listing them loads every one, so it is done once. */
export const useKernels = defineStore('kernels', () => ({ listing: useQuery('listKernels', () => ({})) }))

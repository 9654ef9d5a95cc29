import { kernelDefiner } from '../common/define'
import { compileLaunch } from './launch'

export * from '../../program/kit'
export type { Direction } from './copy-calls'
export type { Core } from './core'
export { widestUnion, type Launch, type TaskType } from './launch'
export { CLUSTER_CORES, clustersOf, MATRIX_SIDE, MEMORY_CORE, memoryBytes, VECTOR_BYTES } from './target'

export const defineKernel = kernelDefiner('cambricon', 'GDRAM', compileLaunch)

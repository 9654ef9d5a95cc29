import type { Views } from '../view'

export default {
  pages: [{ path: '/tune', title: 'tune.title', order: 45, component: () => import('./TunePage.vue') }],
} satisfies Views

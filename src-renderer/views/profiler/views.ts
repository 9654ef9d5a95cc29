import type { Views } from '../view'

export default {
  pages: [
    { path: '/capture', title: 'profiler.title', order: 32, component: () => import('./CapturePage.vue') },
  ],
} satisfies Views

import type { Views } from '../view'

export default {
  pages: [
    { path: '/compare', title: 'compare.title', order: 35, component: () => import('./ComparePage.vue') },
  ],
} satisfies Views

import type { Views } from '../view'

export default {
  pages: [{ path: '/across', title: 'across.title', order: 55, component: () => import('./AcrossPage.vue') }],
} satisfies Views

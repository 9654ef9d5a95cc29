import type { Views } from '../view'

export default {
  pages: [{ path: '/new', title: 'session.title', order: 20, component: () => import('./SessionPage.vue') }],
} satisfies Views

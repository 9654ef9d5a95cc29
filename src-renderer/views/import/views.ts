import type { Views } from '../view'

export default {
  pages: [{ path: '/import', title: 'import.title', order: 30, component: () => import('./ImportPage.vue') }],
} satisfies Views

import type { Views } from '../view'

export default {
  pages: [{ path: '/editor', title: 'editor.title', order: 40, component: () => import('./EditorPage.vue') }],
} satisfies Views

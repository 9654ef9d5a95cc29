import type { Views } from '../view'

export default {
  pages: [
    { path: '/library', title: 'library.title', order: 10, component: () => import('./LibraryPage.vue') },
  ],
} satisfies Views

import type { Views } from '../view'

export default {
  pages: [
    { path: '/examples', title: 'examples.title', order: 90, component: () => import('./ExamplesPage.vue') },
  ],
} satisfies Views

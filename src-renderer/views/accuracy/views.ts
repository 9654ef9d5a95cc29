import type { Views } from '../view'

export default {
  pages: [
    { path: '/accuracy', title: 'accuracy.title', order: 80, component: () => import('./AccuracyPage.vue') },
  ],
  overviewSections: [
    {
      id: 'trust',
      title: 'accuracy.trust',
      order: 1,
      appliesTo: (run) => run.origin === 'simulated',
      component: () => import('./TrustSection.vue'),
    },
  ],
} satisfies Views

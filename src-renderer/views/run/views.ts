import type { Views } from '../view'

export default {
  pages: [{ path: '/runs/:id/:tab?', title: 'run.title', component: () => import('./RunPage.vue') }],
  runTabs: [
    {
      id: 'overview',
      title: 'run.overview',
      order: 0,
      appliesTo: () => true,
      component: () => import('./OverviewTab.vue'),
    },
  ],
} satisfies Views

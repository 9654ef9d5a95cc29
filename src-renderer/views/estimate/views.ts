import type { Views } from '../view'

export default {
  runTabs: [
    {
      id: 'estimate',
      title: 'estimate.title',
      order: 40,
      appliesTo: (run) => run.origin === 'measured' && run.parts.includes('tasks') && run.tasks > 0,
      component: () => import('./EstimateTab.vue'),
    },
  ],
} satisfies Views

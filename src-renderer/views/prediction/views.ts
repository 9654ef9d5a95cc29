import type { Views } from '../view'

export default {
  runTabs: [
    {
      id: 'prediction',
      title: 'prediction.title',
      order: 20,
      appliesTo: (run) => run.gap !== undefined,
      component: () => import('./PredictionTab.vue'),
    },
  ],
} satisfies Views

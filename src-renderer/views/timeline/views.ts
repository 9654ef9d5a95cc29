import type { Views } from '../view'

export default {
  runTabs: [
    {
      id: 'timeline',
      title: 'timeline.title',
      order: 10,
      appliesTo: (run) => run.parts.includes('timeline'),
      component: () => import('./TimelineTab.vue'),
    },
  ],
} satisfies Views

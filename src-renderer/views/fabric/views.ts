import type { RunInfo, Views } from '../view'

const appliesTo = (run: RunInfo): boolean => run.parts.includes('fabric')

export default {
  runTabs: [
    { id: 'fabric', title: 'fabric.title', order: 15, appliesTo, component: () => import('./FabricTab.vue') },
  ],
  overviewSections: [
    {
      id: 'traffic',
      title: 'fabric.traffic',
      order: 3,
      appliesTo,
      component: () => import('./TrafficSection.vue'),
    },
  ],
} satisfies Views

import type { Views } from '../view'

export default {
  pages: [
    {
      path: '/occupancy',
      title: 'waves.occupancy',
      order: 65,
      component: () => import('./OccupancyPage.vue'),
    },
  ],
  runTabs: [
    {
      id: 'accesses',
      title: 'waves.accesses',
      order: 25,
      appliesTo: (run) => run.parts.includes('accesses'),
      component: () => import('./AccessesTab.vue'),
    },
  ],
  overviewSections: [
    {
      id: 'grid',
      title: 'waves.grid',
      order: 4,
      appliesTo: (run) => run.grid !== undefined,
      component: () => import('./GridSection.vue'),
    },
  ],
} satisfies Views

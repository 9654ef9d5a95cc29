import type { Views } from '../view'

export default {
  runTabs: [
    {
      id: 'diagnosis',
      title: 'diagnosis.title',
      order: 15,
      appliesTo: (run) => run.parts.includes('usage') || run.parts.includes('tasks'),
      component: () => import('./DiagnosisTab.vue'),
    },
  ],
  overviewSections: [
    {
      id: 'diagnosis',
      title: 'diagnosis.title',
      order: 3,
      appliesTo: (run) => run.verdict !== undefined,
      component: () => import('./DiagnosisSummary.vue'),
    },
  ],
} satisfies Views

import type { RunInfo, Views } from '../view'

const holds = (part: string) => (run: RunInfo) => run.parts.includes(part)

export default {
  runTabs: [
    {
      id: 'cores',
      title: 'capture.cores.title',
      order: 29,
      appliesTo: holds('opProfile'),
      component: () => import('./CoresTab.vue'),
    },
    {
      id: 'operators',
      title: 'capture.operators.title',
      order: 30,
      appliesTo: holds('tasks'),
      component: () => import('./OperatorsTab.vue'),
    },
    {
      id: 'instructions',
      title: 'capture.instructions.title',
      order: 31,
      appliesTo: holds('instructionProfile'),
      component: () => import('./InstructionsTab.vue'),
    },
    {
      id: 'ranks',
      title: 'capture.ranks.title',
      order: 32,
      appliesTo: (run) =>
        run.origin === 'measured' && (run.group !== undefined || run.parts.includes('communication')),
      component: () => import('./RanksTab.vue'),
    },
    {
      id: 'tables',
      title: 'capture.tables.title',
      order: 80,
      appliesTo: holds('tables'),
      component: () => import('./TablesTab.vue'),
    },
  ],
  overviewSections: [
    {
      id: 'steps',
      title: 'capture.steps.title',
      order: 10,
      appliesTo: holds('stepTimes'),
      component: () => import('./StepsSection.vue'),
    },
  ],
} satisfies Views

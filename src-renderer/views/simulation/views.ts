import type { RunInfo, Views } from '../view'

const isSimulation = (run: RunInfo): boolean => run.parts.includes('usage')

export default {
  overviewSections: [
    {
      id: 'simulation',
      title: 'run.summary',
      order: 0,
      appliesTo: isSimulation,
      component: () => import('./SimulationSummary.vue'),
    },
    {
      id: 'check',
      title: 'simulation.check.title',
      order: 5,
      appliesTo: (run) => run.check !== undefined,
      component: () => import('./CheckResult.vue'),
    },
    {
      id: 'utilisation',
      title: 'simulation.utilisation',
      order: 20,
      appliesTo: isSimulation,
      component: () => import('./PipeUtilisation.vue'),
    },
  ],
} satisfies Views

import { Option } from 'commander'
import { InputError } from '@engine/errors'
import type { EstimateTotals } from '@engine/tuning/estimate/estimate'
import { CACHE_MODES, type CacheMode } from '@engine/tuning/estimate/schedule'
import type { ResultOf } from '../../workbench/api'
import { parseNumber, type CommandGroup } from '../command'
import { describeLinks } from '../link-text'
import { describeRun } from '../run-text'
import { sections, table } from '../text'

const HEADER = [
  'tasks',
  'measured us',
  'no model %',
  'covered us',
  'simulated us',
  'predicted us',
  'roofline us',
]

function cellsOf({
  tasks,
  measuredUs,
  coveredUs,
  modelUs,
  predictedUs,
  rooflineUs,
}: EstimateTotals): (number | undefined)[] {
  const times = [coveredUs, modelUs, predictedUs, rooflineUs].map((us) => (modelUs > 0 ? us : undefined))
  return [tasks, measuredUs, measuredUs > 0 ? Math.round(100 * (1 - coveredUs / measuredUs)) : 0, ...times]
}

function describeEstimate({
  chip,
  cache,
  byType,
  compute,
  communication,
  links,
  trust,
}: ResultOf<'estimate'>): string {
  return sections(
    table(
      ['type', ...HEADER],
      byType.map((totals) => [totals.type, ...cellsOf(totals)]),
    ),
    table(
      [`${chip}, ${cache} cache`, ...HEADER],
      Object.entries({ compute, communication })
        .filter(([, { tasks }]) => tasks > 0)
        .map(([name, totals]) => [name, ...cellsOf(totals)]),
    ),
    describeLinks(links),
    `Trust: ${trust.label}.`,
  )
}

const addEstimateCommand: CommandGroup = (program, session) => {
  program
    .command('estimate <run>')
    .description('model each operator of a measured run from its type and shapes, on any chip')
    .option('--chip <id-or-file>', "a built-in chip or a chip file (default: the run's own)")
    .addOption(
      new Option('--cache <mode>', 'carry L2 from task to task, empty it before each, or time each in a loop')
        .choices(CACHE_MODES)
        .default('sequence'),
    )
    .option('--open <task>', "store one task's simulation as a run; tasks count from 0", parseNumber)
    .action(
      async (run: string, { chip, cache, open }: { chip?: string; cache: CacheMode; open?: number }) => {
        const estimate = await session.call('estimate', { run, chip, cache })
        if (estimate.compute.modelUs === 0)
          session.warn(`No operator has a model. ${estimate.tasks[0].reason ?? ''}`)
        if (open === undefined) return session.print(estimate, () => describeEstimate(estimate))
        const task = estimate.tasks[open]
        if (!task)
          throw new InputError(`There is no task ${open}. They count from 0 to ${estimate.tasks.length - 1}.`)
        if (task.request === undefined) throw new InputError(`Task ${open} has no model. ${task.reason}`)
        const name = `${task.type} (task ${open}) on ${estimate.chip}`
        const opened = await session.call('profile', { ...estimate.requests[task.request], name })
        session.print(opened, () => describeRun(opened))
      },
    )
}

export default addEstimateCommand

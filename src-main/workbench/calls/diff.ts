import { z } from 'zod'
import type alignRunsJob from '../../jobs/work/align-runs'
import type diffJob from '../../jobs/work/diff'
import type findCounterpartsJob from '../../jobs/work/find-counterparts'
import { call } from '../api'

const run = z.string()
const index = z.number().int().nonnegative()

export const calls = {
  /** The first run is the baseline. */
  diffRuns: call(
    z.object({
      runs: z.array(run).min(2),
      operator: z.string().optional(),
      elapsed: z.boolean().optional(),
      maxRows: z.number().int().min(2).optional(),
    }),
    async (input, context) => {
      const { run, name } = context.store.summary(input.runs[0])
      return {
        baseline: { run, name },
        diffs: await context.jobs.run<typeof diffJob>('diff', input, context),
      }
    },
  ),

  /** A page of the two runs' operators or instructions, each beside its counterpart. */
  alignRuns: call(
    z.object({
      baseline: run,
      run,
      group: z.string().optional(),
      from: index.default(0),
      limit: index.default(5000),
    }),
    (input, context) => context.jobs.run<typeof alignRunsJob>('align-runs', input, context),
  ),

  /** The same instruction or operator in other runs. */
  findCounterparts: call(z.object({ run, slice: index, others: z.array(run) }), (input, context) =>
    context.jobs.run<typeof findCounterpartsJob>('find-counterparts', input, context),
  ),

  /** The kernel's file and those it imports, as they were when the run was made. */
  getRunSources: call(z.object({ run }), ({ run }, { store }) => store.open(run).part('sources') ?? []),
}

type DiffCalls = typeof calls
declare module '../api' {
  interface Api extends DiffCalls {}
}

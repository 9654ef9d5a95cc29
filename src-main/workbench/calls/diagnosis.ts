import { z } from 'zod'
import { criticalPath } from '@engine/analysis/costs/critical-path'
import { lineCosts } from '@engine/analysis/costs/line-costs'
import { pipeStalls } from '@engine/analysis/costs/stalls'
import { diagnoseCapture } from '@engine/analysis/roofline/measured/capture'
import { rooflineOf } from '@engine/analysis/roofline/roofline'
import { DEFAULT_THRESHOLDS } from '@engine/analysis/roofline/verdict'
import type { Chip } from '@engine/chips/schema'
import { InputError } from '@engine/errors'
import type { OpenRun } from '@engine/run/run'
import { isBuiltInChip, loadChip } from '../../catalog/chips'
import { call } from '../api'

const run = z.string()
const fraction = z.number().positive().max(1)
const thresholds = z
  .object({ vectorUtilisation: fraction, matrixUtilisation: fraction, timeRatio: fraction })
  .partial()
  .optional()

/** The chip whose peaks a capture is held against. A simulated run holds its own. */
function measuredChip({ id, summary }: OpenRun, chosen?: string): Chip | undefined {
  if (summary.origin === 'simulated') {
    if (chosen)
      throw new InputError(
        `Run ${id} was simulated on ${summary.chip}. To see another chip, profile it there.`,
      )
    return undefined
  }
  if (chosen) return loadChip(chosen)
  return summary.chip && isBuiltInChip(summary.chip) ? loadChip(summary.chip) : undefined
}

export const calls = {
  /** `roofline` is missing where a run does not say how busy its pipes were. */
  getRooflines: call(z.object({ runs: z.array(run), thresholds }), ({ runs, thresholds }, { store }) =>
    runs.map((id) => {
      const opened = store.open(id)
      const roofline = rooflineOf(opened, { thresholds, chip: measuredChip(opened) })
      return { run: opened.id, name: opened.summary.name, roofline }
    }),
  ),

  /** The roofline of one kernel, or for a capture of many, with no `task` chosen, its time by verdict. */
  diagnose: call(
    z.object({ run, thresholds, chip: z.string().min(1).optional(), task: z.int().nonnegative().optional() }),
    ({ run, thresholds, task, ...input }, { store }) => {
      const opened = store.open(run)
      const chip = measuredChip(opened, input.chip)
      const tasks = opened.part('tasks')
      if (!tasks && task !== undefined)
        throw new InputError(`Run ${opened.id} has no table of operators to choose from.`)
      const roofline = rooflineOf(opened, { thresholds, chip, task })
      const capture =
        tasks && !roofline && task === undefined ? diagnoseCapture(tasks, { chip, thresholds }) : undefined
      return { roofline, capture, defaultThresholds: DEFAULT_THRESHOLDS }
    },
  ),

  /** Where a simulated run's time goes: along its critical path, by pipe and cause, and by source line. */
  getCosts: call(z.object({ run }), ({ run }, { store }) => {
    const opened = store.open(run)
    const [timeline, steps, usage] = [opened.part('timeline'), opened.part('steps'), opened.part('usage')]
    if (!timeline || !steps || !usage) throw new InputError(`Run ${opened.id} is not a simulation.`)
    const path = criticalPath(timeline, steps)
    return {
      criticalPath: { slices: path.slices, shares: path.shares, longest: path.longest },
      stalls: pipeStalls(usage, opened.summary.durationUs * 1000),
      lines: lineCosts(opened, path),
      sources: opened.part('sources') ?? [],
    }
  }),
}

type DiagnosisCalls = typeof calls
declare module '../api' {
  interface Api extends DiagnosisCalls {}
}

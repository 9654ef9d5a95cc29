import { z } from 'zod'
import { rooflineOf } from '@engine/analysis/roofline/roofline'
import { call } from '../api'

const run = z.string()
const fraction = z.number().positive().max(1)
const thresholds = z
  .object({ vectorUtilisation: fraction, matrixUtilisation: fraction, timeRatio: fraction })
  .partial()
  .optional()

export const calls = {
  /** `roofline` is missing where a run does not say how busy its pipes were. */
  getRooflines: call(z.object({ runs: z.array(run), thresholds }), ({ runs, thresholds }, { store }) =>
    runs.map((id) => {
      const opened = store.open(id)
      return { run: opened.id, name: opened.summary.name, roofline: rooflineOf(opened, { thresholds }) }
    }),
  ),
}

type DiagnosisCalls = typeof calls
declare module '../api' {
  interface Api extends DiagnosisCalls {}
}

import { z } from 'zod'
import { builtInStudyIds, loadStudy } from '../../catalog/studies'
import type validateJob from '../../jobs/work/validate'
import { call } from '../api'

/** Several studies run at once, often on a busy build machine. */
const LIMITS = { runSeconds: 3600, stallSeconds: 120 }

export const calls = {
  listStudies: call(z.object({}), () =>
    builtInStudyIds().map((id) => {
      const { title, description, credit, rows } = loadStudy(id)
      return { id, title, description, credit, rows: rows.length }
    }),
  ),

  /** Simulates every row of one study afresh. */
  validate: call(z.object({ study: z.string().min(1) }), (input, context) =>
    context.jobs.run<typeof validateJob>('validate', input, context, LIMITS),
  ),
}

type ValidateCalls = typeof calls
declare module '../api' {
  interface Api extends ValidateCalls {}
}

import { z } from 'zod'
import { listSlices } from '@engine/run/timeline'
import { call } from '../api'

const run = z.string()

export const calls = {
  listRuns: call(z.object({}), (_, { store }) => store.list()),

  /** `parts` says what the run holds, and so which views apply to it. */
  getRun: call(z.object({ run }), ({ run }, { store }) => ({
    ...store.summary(run),
    parts: store.open(run).partNames,
  })),

  listSlices: call(z.object({ run }), ({ run }, { store }) => {
    const timeline = store.open(run).part('timeline')
    return timeline ? listSlices(timeline) : []
  }),

  renameRun: call(z.object({ run, name: z.string().trim().min(1).max(500) }), ({ run, name }, { store }) => {
    const { run: id } = store.summary(run)
    store.rename(id, name)
    return store.summary(id)
  }),

  deleteRuns: call(z.object({ runs: z.array(run) }), ({ runs }, { store }) => {
    store.delete(runs)
    return { deleted: runs }
  }),
}

type LibraryCalls = typeof calls
declare module '../api' {
  interface Api extends LibraryCalls {}
}

import { z } from 'zod'
import { listSlices } from '@engine/run/timeline'
import { annotations } from '../../store/annotations'
import { NOTICE_SETTING } from '../../store/connection'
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

  /** What is left out stays as it is. */
  annotateRun: call(annotations.partial().extend({ run }), ({ run, ...changes }, { store }) => {
    store.annotate(run, changes)
    return store.summary(run)
  }),

  /** Null leaves the library with no baseline. */
  setBaseline: call(z.object({ run: run.nullable() }), ({ run }, { store }) => ({
    baseline: store.setBaseline(run),
  })),

  /** Moves runs to the trash, or with `forever` past it. */
  deleteRuns: call(
    z.object({ runs: z.array(run), forever: z.boolean().optional() }),
    ({ runs, forever }, { store }) => {
      const deleted = store.delete(runs)
      if (forever) store.purge(deleted)
      return { deleted }
    },
  ),

  listTrash: call(z.object({}), (_, { store }) => store.listTrash()),

  /** With no `runs`, undoes the last delete. */
  restoreRuns: call(z.object({ runs: z.array(run).optional() }), ({ runs }, { store }) => ({
    restored: store.restore(runs),
  })),

  emptyTrash: call(z.object({}), (_, { store }) => {
    const purged = store.listTrash().map(({ run }) => run)
    store.purge(purged)
    return { purged }
  }),

  /** Says that a damaged store was set aside, until it is dismissed. */
  getStoreNotice: call(z.object({}), (_, { store }) => ({ notice: store.setting(NOTICE_SETTING) ?? '' })),

  dismissStoreNotice: call(z.object({}), (_, { store }) => store.setSetting(NOTICE_SETTING, '')),
}

type LibraryCalls = typeof calls
declare module '../api' {
  interface Api extends LibraryCalls {}
}

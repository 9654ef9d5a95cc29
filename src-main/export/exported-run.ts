import type { OpenRun } from '@engine/run/run'
import type { Annotations } from '../store/annotations'
import type { Store } from '../store/store'

/** A run as it leaves the store: with what the user wrote about it, but without its place in this library. */
export type ExportedRun = OpenRun & Annotations

export function exportedRun(store: Store, run: string): ExportedRun {
  const opened = store.open(run)
  const { run: _run, createdAt: _createdAt, isBaseline: _isBaseline, tags, note, ...summary } = opened.summary
  return { ...opened, summary, tags, note }
}

export const partNamed = (run: OpenRun, name: string): unknown => run.part(name as never)

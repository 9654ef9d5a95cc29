import type { SliceFlag as EngineFlags } from '@engine/run/timeline'

/** The renderer takes only types from the engine. This type keeps the two in step. */
export const SliceFlag: typeof EngineFlags = {
  unfinished: 1,
  wait: 2,
  skipped: 4,
  derived: 8,
  restated: 16,
  stray: 32,
  instant: 64,
}

import { InputError } from '@engine/errors'
import type { OpenRun, RunParts } from '@engine/run/run'
import type { Store } from '../store/store'

const PART_MEANINGS = {
  tasks: 'operator table',
  stepTimes: 'step table and no operators with start times',
  opProfile: 'figures per core, which "msprof op" records',
  instructionProfile: 'instruction tables, which "msprof op simulator" writes',
}

export function capturePart<Name extends keyof typeof PART_MEANINGS>(
  store: Store,
  run: string,
  name: Name,
): RunParts[Name] {
  const part = store.open(run).part(name)
  if (!part) throw new InputError(`Run ${run} has no ${PART_MEANINGS[name]}.`)
  return part
}

/** The runs of the job that `run` is a rank of, in rank order. */
export function ranksOfJob(store: Store, run: string): OpenRun[] {
  const { group, origin } = store.summary(run)
  if (origin !== 'measured')
    throw new InputError(`Run ${run} is simulated, and ranks are those of a capture.`)
  if (group === undefined) return [store.open(run)]
  return store
    .list()
    .filter((other) => other.group === group)
    .sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0))
    .map((other) => store.open(other.run))
}

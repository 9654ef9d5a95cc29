import { SliceFlag, type Timeline, type Track } from '../../run/timeline'
import { stemOf } from './keys'
import { addTo, type Totals } from './rows'

const NOT_WORK = SliceFlag.wait | SliceFlag.derived | SliceFlag.unfinished | SliceFlag.stray

/** The slices of one depth of a lane that stand for work, in order of time. */
export function workOn({ rowStarts, slices }: Timeline, track: Track, depth = 0): number[] {
  const work: number[] = []
  const row = track.firstRow + depth
  if (depth >= track.rowCount) return work
  for (let slice = rowStarts[row]; slice < rowStarts[row + 1]; slice++)
    if ((slices.flags[slice] & NOT_WORK) === 0) work.push(slice)
  return work
}

/** Time by slice name, less the time of the slices inside, so that nothing counts twice. */
export function sliceTotals(timeline: Timeline): Totals {
  const { startNs, durNs, name } = timeline.slices
  const totals: Totals = new Map()
  const stems: string[] = []
  for (const track of timeline.tracks) {
    for (let depth = 0; depth < track.rowCount; depth++) {
      const inner = workOn(timeline, track, depth + 1)
      let next = 0
      for (const slice of workOn(timeline, track, depth)) {
        const endNs = startNs[slice] + durNs[slice]
        let ownNs = durNs[slice]
        for (; next < inner.length && startNs[inner[next]] < endNs; next++) {
          const child = inner[next]
          if (startNs[child] >= startNs[slice] && startNs[child] + durNs[child] <= endNs)
            ownNs -= durNs[child]
        }
        const stem = (stems[name[slice]] ??= stemOf(timeline.strings[name[slice]]))
        addTo(totals, stem, { name: stem, us: ownNs / 1000, calls: 1, slice })
      }
    }
  }
  return totals
}

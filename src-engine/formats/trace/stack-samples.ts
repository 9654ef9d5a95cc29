import { isRecord } from '../../run/loose-json'
import { SliceFlag } from '../../run/timeline'
import { nsBetween, parseExactTime, type ExactTime } from '../exact-time'
import type { TimelineDraft } from './draft'

/** The frame ids of a stack, outermost first. */
function stackOf(frames: Record<string, unknown>, leaf: unknown): string[] {
  const ids = new Set<string>()
  for (let id = String(leaf), frame = frames[id]; isRecord(frame) && !ids.has(id); frame = frames[id]) {
    ids.add(id)
    id = String(frame.parent)
  }
  return [...ids].reverse()
}

/** Draws a sampling profile as slices: a frame lasts for as long as the samples keep showing it. */
export function addStackSamples(draft: TimelineDraft, samples: unknown, frames: unknown): void {
  if (!Array.isArray(samples) || !isRecord(frames)) return
  const timed = samples.filter(isRecord).flatMap(({ ts, pid = '', tid = '', sf }) => {
    const time = parseExactTime(String(ts))
    return time ? [{ time, sf, lane: draft.lanes.lane(draft.lanes.process(String(pid)), String(tid)) }] : []
  })
  for (const [{ track }, ofLane] of Map.groupBy(timed, ({ lane }) => lane)) {
    ofLane.sort((a, b) => nsBetween(b.time, a.time.us, a.time.ps))
    const open: { id: string; start: ExactTime; slice: number }[] = []
    for (const [index, { time, sf }] of ofLane.entries()) {
      const stack = index === ofLane.length - 1 ? [] : stackOf(frames, sf)
      const changed = open.findIndex(({ id }, depth) => id !== stack[depth])
      for (const { start, slice } of changed < 0 ? [] : open.splice(changed))
        draft.builder.durNs.values[slice] = nsBetween(start, time.us, time.ps)
      for (const id of stack.slice(open.length)) {
        const name = draft.builder.strings.intern(String((frames[id] as Record<string, unknown>).name ?? id))
        open.push({ id, start: time, slice: draft.addSlice(track, name, time, 0, 0, 0, SliceFlag.derived) })
      }
    }
  }
}

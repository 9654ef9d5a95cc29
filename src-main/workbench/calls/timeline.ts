import { z } from 'zod'
import { InputError } from '@engine/errors'
import { rangeStatistics } from '@engine/run/range-statistics'
import { searchSlices } from '@engine/run/search'
import { sliceArgs, sliceCategory } from '@engine/run/slice-args'
import { stepDetails } from '@engine/run/steps'
import type { Timeline } from '@engine/run/timeline'
import { queryViewport } from '@engine/run/viewport'
import { sliceFacts, sliceLinks, taskOfSlice } from '@engine/run/viewport-details'
import { arrowBetween } from '@engine/run/viewport-flows'
import type { Store } from '../../store/store'
import { call } from '../api'

const MAX_BUCKETS = 32_768
const MAX_ROWS = 2048

const index = z.number().int().nonnegative()
const indices = z.array(index).max(MAX_ROWS).default([])
const source = z.object({
  run: z.string(),
  part: z.enum(['timeline', 'predictedTimeline']).default('timeline'),
})
type Source = z.output<typeof source>

function timelineOf(store: Store, { run, part }: Source): Timeline {
  const timeline = store.open(run).part(part as 'timeline')
  if (!timeline) throw new InputError(`Run ${run} has no part "${part}".`)
  return timeline
}

function checkIndices(kind: string, wanted: (number | undefined)[], count: number): void {
  const missing = wanted.find((at) => at !== undefined && at >= count)
  if (missing !== undefined)
    throw new InputError(`There is no ${kind} ${missing}: the timeline has ${count}.`)
}

export const calls = {
  timelineLayout: call(source, (input, { store }) => {
    const { tracks, startNs, endNs, flows } = timelineOf(store, input)
    return { tracks, startNs, endNs, flows: flows.to.length }
  }),

  viewport: call(
    source.extend({
      startNs: z.number(),
      resolution: z.number().int().min(-20).max(80),
      buckets: index.max(MAX_BUCKETS),
      rows: indices,
      sketchedRows: indices,
      counters: indices,
    }),
    (input, { store }) => {
      const timeline = timelineOf(store, input)
      checkIndices('row', [...input.rows, ...input.sketchedRows], timeline.rowStarts.length - 1)
      checkIndices('track', input.counters, timeline.tracks.length)
      return queryViewport(timeline, input)
    },
  ),

  /** Enough for a tooltip. */
  sliceFacts: call(source.extend({ slice: index }), (input, { store }) => {
    const timeline = timelineOf(store, input)
    checkIndices('slice', [input.slice], timeline.slices.name.length)
    const step = input.part === 'timeline' ? stepDetails(store.open(input.run), input.slice) : undefined
    return { ...sliceFacts(timeline, input.slice), step }
  }),

  sliceDetails: call(source.extend({ slice: index }), (input, { store }) => {
    const { slice } = input
    const timeline = timelineOf(store, input)
    checkIndices('slice', [slice], timeline.slices.name.length)
    // Steps, args and tasks describe the slices of the run's own timeline only.
    const run = input.part === 'timeline' ? store.open(input.run) : undefined
    const step = run && stepDetails(run, slice)
    const tasks = run?.part('tasks')
    return {
      ...sliceFacts(timeline, slice),
      ...sliceLinks(timeline, slice),
      step,
      enabler:
        step?.enabler === undefined
          ? undefined
          : { ...sliceFacts(timeline, step.enabler), arrow: arrowBetween(timeline, step.enabler, slice) },
      category: run && sliceCategory(run, slice),
      args: run && sliceArgs(run, slice),
      task: tasks && taskOfSlice(tasks, slice),
    }
  }),

  searchSlices: call(
    source.extend({
      text: z.string().min(1).max(1000),
      direction: z.literal([1, -1]).default(1),
      from: index.optional(),
    }),
    (input, { store }) => {
      const timeline = timelineOf(store, input)
      checkIndices('slice', [input.from], timeline.slices.name.length)
      return searchSlices(timeline, input.text, input.direction, input.from)
    },
  ),

  /** Without `tracks`, over every lane. */
  rangeStatistics: call(
    source
      .extend({ startNs: z.number(), endNs: z.number(), tracks: z.array(index).optional() })
      .refine(({ startNs, endNs }) => startNs <= endNs, 'the range ends before it starts'),
    (input, { store }) => {
      const timeline = timelineOf(store, input)
      checkIndices('track', input.tracks ?? [], timeline.tracks.length)
      return rangeStatistics(timeline, input.startNs, input.endNs, input.tracks && [...new Set(input.tracks)])
    },
  ),
}

type TimelineCalls = typeof calls
declare module '../api' {
  interface Api extends TimelineCalls {}
}

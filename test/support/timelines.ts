import type { Run } from '@engine/run/run'
import type { Timeline } from '@engine/run/timeline'
import { TimelineBuilder } from '@engine/run/timeline-builder'

type Slice = [name: string, startNs: number, durNs: number, flags?: number]

/** A timeline from lanes named "group/lane". Flows join slices by their place in the listing. */
export function timelineOf(lanes: Record<string, Slice[]>, flows: [number, number][] = []) {
  const builder = new TimelineBuilder()
  for (const [id, slices] of Object.entries(lanes)) {
    const [group, name] = id.split('/')
    const track = builder.addTrack({ group, name })
    for (const [name, startNs, durNs, flags] of slices)
      builder.addSlice(track, builder.strings.intern(name), startNs, durNs, flags)
  }
  for (const [from, to] of flows) builder.addFlow(from, to, builder.strings.intern('launch'))
  return builder.build().timeline
}

export function runOf(name: string, timeline: Timeline): Run {
  const summary = {
    name,
    origin: 'measured' as const,
    durationUs: (timeline.endNs - timeline.startNs) / 1e3,
    slices: timeline.slices.name.length,
    flows: timeline.flows.to.length,
    tasks: 0,
    taskUs: 0,
    repairs: [],
    warnings: [],
  }
  return { summary, parts: { timeline } }
}

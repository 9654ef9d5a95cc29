import type { ProfileRequest } from '@engine/profiling/profile'
import type { Run } from '@engine/run/run'
import { locateSlice } from '@engine/run/timeline'
import { profileSource } from './kernels'

export const CYCLES_PER_NS = 1.5

export const cyclesOf = (us: number) => Math.round(us * 1000 * CYCLES_PER_NS)

/** Profiles a core's body, which starts on line 2 of `test.ts`. It has the FP16 tensors `x` and `y`. */
export function profileCore(body: string, options: Partial<ProfileRequest> = {}, launch = '') {
  const head = `import { defineKernel } from 'pipescope/tilecore'; export default defineKernel({ build({ gm }) {`
  const tensors = `const x = gm.input('x', 'fp16', 1 << 20), y = gm.workspace('y', 'fp16', 1 << 20);`
  return profileSource(`${head} ${tensors} return { ${launch} main(k) {\n${body}\n} } } })`, {
    chip: 'tilecore',
    ...options,
  })
}

/** The slices whose name matches, in cycles and in order of start. */
export function slicesOf({ parts }: Run, pattern: RegExp) {
  const timeline = parts.timeline!
  const { name, startNs, durNs } = timeline.slices
  return Array.from(startNs, (start, slice) => ({
    name: timeline.strings[name[slice]],
    lane: timeline.tracks[locateSlice(timeline, slice).track].name,
    start: Math.round(start * CYCLES_PER_NS),
    cycles: Math.round(durNs[slice] * CYCLES_PER_NS),
  }))
    .filter((slice) => pattern.test(slice.name))
    .sort((a, b) => a.start - b.start)
}

export const startsOf = (run: Run, pattern: RegExp) => slicesOf(run, pattern).map(({ start }) => start)

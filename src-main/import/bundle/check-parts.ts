import { z } from 'zod'
import { parseFields } from '@engine/fields'
import { Pages } from '@engine/run/pages'
import type { RunParts } from '@engine/run/run'
import { CAUSES, type Steps } from '@engine/run/steps'
import { TASK_TEXT_COLUMNS, type Tasks } from '@engine/run/tasks'
import { NO_SLICE, type Timeline } from '@engine/run/timeline'
import { profileRequest } from '../../workbench/profile-request'
import { listOf, number, text } from './manifest'

const [f64, f32] = [z.instanceof(Float64Array), z.instanceof(Float32Array)]
const [u32, u16, u8, i32] = [
  z.instanceof(Uint32Array),
  z.instanceof(Uint16Array),
  z.instanceof(Uint8Array),
  z.instanceof(Int32Array),
]
const pages = z.custom((value) => value instanceof Pages)
const index = z.int().nonnegative()
const texts = z.array(text)

const timeline = z.object({
  strings: texts,
  tracks: listOf({
    id: text,
    group: text,
    name: text,
    firstRow: index,
    rowCount: index,
    firstSample: index,
    sampleCount: index,
  }),
  rowStarts: u32,
  slices: z.object({ startNs: f64, durNs: f64, name: u32, flags: u8 }),
  flows: z.object({ from: u32, to: u32, name: u32 }),
  samples: z.object({ timeNs: f64, value: f64 }),
  startNs: z.number(),
  endNs: z.number(),
})

/** A part that is not named here is kept as it is: it may be a later version's. */
const shapes = z
  .object({
    timeline,
    predictedTimeline: timeline,
    tasks: z.object({
      count: index,
      strings: texts,
      text: z.record(z.enum(TASK_TEXT_COLUMNS), u32),
      startNs: f64,
      durNs: f64,
      isCommunication: u8,
      slice: i32,
      numbers: z.record(text, f64),
    }),
    steps: z.object({
      site: u32,
      ordinal: u32,
      cause: u8,
      enabler: i32,
      resource: u16,
      amount: f64,
      contendedNs: f32,
      weight: f32,
      resources: listOf({ name: text, unit: text }),
    }),
    args: z.object({ category: u32, categories: texts, record: u32, pages, firstRecordOfPage: u32 }),
    tables: listOf({ name: text, header: texts, rowCount: index, pages }),
    sources: listOf({ path: text, text }),
    request: profileRequest.extend({
      kernel: text,
      name: text.optional(),
      params: z.record(text, z.unknown()).optional(),
    }),
    capture: z.object({
      path: text,
      files: listOf({ path: text }),
      originNs: text.regex(/^-?\d{1,30}$/).optional(),
      facts: z.record(text, text),
    }),
    usage: z.object({
      pipes: listOf({
        core: text,
        pipe: text,
        activeNs: number,
        waitNs: z.record(text, number),
        resources: listOf({ name: text }),
      }),
      links: listOf({ name: text }),
    }),
    linkShares: z.record(
      z.enum(['simulated', 'predicted']),
      listOf({ timeNs: z.array(number), bytesPerNs: z.array(number) }),
    ),
    stepTimes: listOf({ step: text }),
    communication: z.object({ ops: listOf({ name: text, transfers: listOf({}) }), links: listOf({}) }),
    opProfile: z.object({
      subCores: listOf({ name: text, paths: listOf({}) }),
      sharedPaths: listOf({}),
      advice: texts,
    }),
    instructionProfile: z.object({ instructions: listOf({ name: text }), lines: listOf({ place: text }) }),
    fabric: z
      .object({ nodes: texts, ranks: index, channels: listOf({ name: text }), bins: index, loadPercent: u8 })
      .refine(
        ({ nodes, ranks, bins, loadPercent, channels }) =>
          ranks <= nodes.length && bins * channels.length <= loadPercent.length,
      ),
  })
  .partial()

const haveLength = (length: number, columns: ArrayLike<number>[]): boolean =>
  columns.every((column) => column.length === length)
const isBelow = (limit: number, column: Uint32Array | Uint16Array | Uint8Array | Int32Array): boolean =>
  column.every((value) => value >= NO_SLICE && value < limit)

function isWholeTimeline({ strings, tracks, rowStarts, slices, flows, samples }: Timeline): boolean {
  const count = slices.startNs.length
  return (
    haveLength(count, Object.values(slices)) &&
    haveLength(flows.to.length, Object.values(flows)) &&
    haveLength(samples.value.length, [samples.timeNs]) &&
    [slices.startNs, slices.durNs, samples.timeNs].every((times) => times.every(Number.isFinite)) &&
    [slices.name, flows.name].every((names) => isBelow(strings.length, names)) &&
    [flows.from, flows.to].every((ends) => isBelow(count, ends)) &&
    rowStarts.at(-1) === count &&
    rowStarts.every((start, row) => row === 0 || start >= rowStarts[row - 1]) &&
    tracks.every(
      (track) =>
        track.firstRow + track.rowCount < rowStarts.length &&
        track.firstSample + track.sampleCount <= samples.value.length,
    )
  )
}

function isWholeTasks(
  { count, strings, text, numbers, startNs, durNs, isCommunication, slice }: Tasks,
  slices: number,
): boolean {
  return (
    haveLength(count, [
      startNs,
      durNs,
      isCommunication,
      slice,
      ...Object.values(text),
      ...Object.values(numbers),
    ]) &&
    Object.values(text).every((ids) => isBelow(strings.length, ids)) &&
    isBelow(slices, slice)
  )
}

/** The critical path follows these links until they end. */
function hasLoop(enabler: Int32Array): boolean {
  const reachedFrom = new Int32Array(enabler.length).fill(NO_SLICE)
  return enabler.some((_, first) => {
    let slice = first
    for (; slice !== NO_SLICE && reachedFrom[slice] === NO_SLICE; slice = enabler[slice])
      reachedFrom[slice] = first
    return slice !== NO_SLICE && reachedFrom[slice] === first
  })
}

function isWholeSteps(
  { resources, site, ordinal, cause, enabler, resource, amount, contendedNs, weight }: Steps,
  slices: number,
): boolean {
  return (
    haveLength(slices, [site, ordinal, cause, enabler, resource, amount, contendedNs, weight]) &&
    isBelow(CAUSES.length, cause) &&
    isBelow(resources.length, resource) &&
    isBelow(slices, enabler) &&
    !hasLoop(enabler)
  )
}

/** Checks the shape of each part, and that its indices stay within what they index. */
export function checkParts(given: Record<string, unknown>): Partial<RunParts> {
  parseFields(shapes, given, 'a part has the wrong shape')
  const parts = given as Partial<RunParts>
  const slices = parts.timeline?.slices.startNs.length ?? 0
  const isWhole = {
    timeline: !parts.timeline || isWholeTimeline(parts.timeline),
    predictedTimeline: !parts.predictedTimeline || isWholeTimeline(parts.predictedTimeline),
    tasks: !parts.tasks || isWholeTasks(parts.tasks, slices),
    steps: !parts.steps || isWholeSteps(parts.steps, slices),
    args: !parts.args || haveLength(slices, [parts.args.category, parts.args.record]),
  }
  for (const [name, holds] of Object.entries(isWhole))
    if (!holds) throw new Error(`its part "${name}" contradicts itself`)
  return parts
}

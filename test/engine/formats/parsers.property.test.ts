import fc from 'fast-check'
import Papa from 'papaparse'
import { describe, expect, it } from 'vitest'
import { InputError } from '@engine/errors'
import { parseExactTime, wholeNsOf } from '@engine/formats/exact-time'
import { ImportLog } from '@engine/formats/import-log'
import { readRuns } from '@engine/formats/read-runs'
import { TimelineDraft } from '@engine/formats/trace/draft'
import { readTraces } from '@engine/formats/trace/read-trace'
import { parseLooseJson } from '@engine/run/loose-json'
import { asOpenRun } from '@engine/run/run'
import { sliceArgsReader } from '@engine/run/slice-args'
import { sliceName } from '@engine/run/timeline'
import { NewPages } from '@main/store/packed-pages'
import { KERNEL_DETAILS, taskTexts } from '../../support/import'

const SEEDED = { seed: 20261220, numRuns: 150 }
const context = { progress() {}, newPages: () => new NewPages() }

const fileOf = (bytes: Uint8Array) => ({
  path: '/input',
  sizeBytes: bytes.length,
  openDatabase: null as never,
  readAt: (into: Uint8Array, position: number) =>
    Buffer.from(bytes).copy(into, 0, Math.min(position, bytes.length)),
})
const readBytes = (bytes: Uint8Array) =>
  readRuns([{ path: '/input', files: [fileOf(bytes)] }], context, String)[0]

/** The slices in the file's order, read through a window of the given size. */
function scan(bytes: Uint8Array, windowBytes: number) {
  const log = new ImportLog()
  const draft = new TimelineDraft(new NewPages(), log)
  readTraces([fileOf(bytes)], draft, log, context, windowBytes)
  const origin = draft.settle()?.origin
  const { timeline, args, finalIndex } = draft.finish()
  const argsOf = sliceArgsReader(asOpenRun({ summary: null as never, parts: { args } }))
  const slices = Array.from(finalIndex, (slice) => ({
    name: sliceName(timeline, slice),
    startNs: Number(wholeNsOf(origin!)) + timeline.slices.startNs[slice],
    durNs: timeline.slices.durNs[slice],
    args: argsOf(slice) ?? {},
  }))
  return { slices, repairs: log.repairs }
}

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'"\\{}[],: u0\n') }),
)
const { value } = fc.letrec<any>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.integer(),
    fc.double({ min: -1e15, max: 1e15, noNaN: true }),
    fc.boolean(),
    fc.constant(null),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(text, tie('value'), { maxKeys: 3 }),
  ),
}))
const microseconds = fc.integer({ min: 0, max: 1e9 }).map((ns) => ns / 1000)
const event = fc
  .record({
    ph: fc.constant('X'),
    name: text,
    pid: fc.oneof(fc.nat(2), text),
    tid: fc.nat(2),
    ts: fc.oneof(microseconds, microseconds.map(String)),
    dur: microseconds,
    args: fc.dictionary(text, value, { maxKeys: 3 }),
    other: value,
  })
  .chain((fields) => fc.shuffledSubarray(Object.entries(fields), { minLength: 8 }).map(Object.fromEntries))
const events = fc.array(event, { minLength: 1, maxLength: 6 })
const windowBytes = fc.integer({ min: 1, max: 300 })

const byJsonParse = (list: object[]) =>
  JSON.parse(JSON.stringify(list)).map(({ name, ts, dur, args }: any) => ({
    name,
    startNs: Math.round(ts * 1000),
    durNs: Math.round(dur * 1000),
    args,
  }))

function mutations(bytes: Uint8Array) {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom(...'"\\{}[],:;\n-e.').map((letter) => Buffer.from(letter)),
  )
  return fc
    .array(fc.tuple(fc.nat(bytes.length), fc.nat(4), piece), { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce(
        (so, [at, removed, added]) => Buffer.concat([so.subarray(0, at), added, so.subarray(at + removed)]),
        bytes,
      ),
    )
}

describe('the trace scanner', () => {
  it('agrees with JSON.parse on valid input, in windows of any size', () => {
    fc.assert(
      fc.property(events, windowBytes, fc.nat(2), fc.option(value), (list, window, indent, member) => {
        const json = JSON.stringify(
          member === null ? list : { before: member, traceEvents: list, after: member },
          null,
          indent,
        )
        const { slices, repairs } = scan(Buffer.from(json), window)
        expect(slices).toEqual(byJsonParse(list))
        expect(repairs.filter(({ kind }) => kind !== 'bad-utf8')).toEqual([])
      }),
      SEEDED,
    )
  })

  it('keeps exactly the whole events of a file that is cut anywhere', () => {
    fc.assert(
      fc.property(events, windowBytes, fc.nat(), (list, window, seed) => {
        const prefix = (count: number) => Buffer.from(JSON.stringify(list.slice(0, count))).length - 1
        const cut = 1 + (seed % prefix(list.length))
        const { slices, repairs } = scan(Buffer.from(JSON.stringify(list)).subarray(0, cut), window)
        expect(slices).toEqual(byJsonParse(list.filter((_, index) => prefix(index + 1) <= cut)))
        expect(repairs.map(({ kind }) => kind)).toContain('cut-short')
      }),
      SEEDED,
    )
  })

  it('loses at most the event that is damaged, whatever the window', () => {
    const line = (name: string) =>
      JSON.stringify({ ph: 'X', name, pid: 1, tid: 1, ts: '12.5', dur: 1, args: { a: [1, { b: 'c' }] } })
    fc.assert(
      fc.property(mutations(Buffer.from(line('victim'))), windowBytes, (damaged, window) => {
        const bytes = Buffer.concat([
          Buffer.from(`[${line('first')},\n`),
          damaged,
          Buffer.from(`,\n${line('next')},\n${line('last')}]`),
        ])
        const read = scan(bytes, window)
        expect(read.slices.map(({ name }) => name)).toEqual(expect.arrayContaining(['first', 'next', 'last']))
        expect(read.slices).toEqual(scan(bytes, 4096).slices)
      }),
      { ...SEEDED, numRuns: 400 },
    )
  })
})

describe('the small parsers', () => {
  it('parse valid JSON as JSON.parse does, by the lenient way too', () => {
    fc.assert(
      fc.property(value, (parsed) => {
        const json = JSON.stringify(parsed)
        expect(parseLooseJson(`[${json},]`)).toEqual([JSON.parse(json)])
      }),
      SEEDED,
    )
  })

  it('read a time to the nanosecond, wherever its point and exponent are', () => {
    fc.assert(
      fc.property(fc.bigInt(-(2n ** 62n), 2n ** 62n), fc.nat(18), (ns, decimals) => {
        const digits = String(ns < 0n ? -ns : ns).padStart(19, '0')
        const written = `${ns < 0n ? '-' : ''}${digits.slice(0, 19 - decimals)}.${digits.slice(19 - decimals)}E${decimals - 3}`
        expect(wholeNsOf(parseExactTime(written)!)).toBe(ns)
      }),
      SEEDED,
    )
  })

  it('read back any names from a table', () => {
    const name = fc.string({ unit: fc.constantFrom(...'a,;"\n 矩=') }).map((inner) => `x${inner}x`)
    fc.assert(
      fc.property(fc.array(name, { minLength: 1 }), fc.constantFrom(',', ';', '\t'), (names, delimiter) => {
        const rows = [
          ['Name', 'Start Time(us)', 'Duration(us)'],
          ...names.map((each, index) => [each, index, 1.5]),
        ]
        expect(taskTexts(readBytes(Buffer.from(Papa.unparse(rows, { delimiter }))).parts, 'name')).toEqual(
          names,
        )
      }),
      SEEDED,
    )
  })
})

describe('any damage', () => {
  const block = (type: number, content: object) => {
    const payload = Buffer.from(JSON.stringify(content))
    return Buffer.concat([Buffer.from([payload.length, 0, 0, 0, 0, 0, 0, 0, type, 0, 0x5a, 0x5a]), payload])
  }
  const place = { pid: 1, tid: 1, id: 1, name: 'process_name', args: { name: 'CANN', value: 1 } }
  const samples = {
    trace: JSON.stringify({
      traceEvents: [...'MXBEsfCbei'].map((ph, ts) => ({
        ph,
        ts: `175000000000000${ts}.5`,
        dur: 9,
        ...place,
      })),
      baseTimeNanoseconds: 1,
    }),
    table: KERNEL_DETAILS,
    communication:
      '{"step1":{"collective":{"a@1":{"Communication Time Info":{"Start Timestamp(us)":1.5,"Elapse Time(ms)":1},"Communication Bandwidth Info":{"HCCS":{"Transit Size(MB)":1}}}}}}',
    blocks: Buffer.concat([
      block(5, {
        name: 'k',
        op_type: 'vector',
        duration: 2,
        block_detail: { head_name: ['Block ID', 'Duration'], row: [{ value: [0, 1] }] },
      }),
      block(8, {
        core_memory_map: [
          {
            core_no: 0,
            Vector: { cycle: 1, total_cycles: 2 },
            memory_unit: [{ memory_path: 12, bandwidth: 1 }],
          },
        ],
      }),
    ]),
  }

  it.each(Object.entries(samples))(
    'to a %s gives a run with finite figures, or a clear refusal',
    (_, sample) => {
      const bytes = Buffer.from(sample)
      expect(readBytes(bytes).summary.repairs).toEqual([])
      const cuts = fc.nat(bytes.length).map((length) => bytes.subarray(0, length))
      fc.assert(
        fc.property(fc.oneof(mutations(bytes), cuts), (damaged) => {
          try {
            const { durationUs, taskUs } = readBytes(damaged).summary
            return Number.isFinite(durationUs + taskUs)
          } catch (error) {
            if (error instanceof InputError) return true
            throw error
          }
        }),
        { ...SEEDED, numRuns: 250 },
      )
    },
  )
})

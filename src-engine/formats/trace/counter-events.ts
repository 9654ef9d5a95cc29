import type { TrackIndex } from '../../run/timeline'
import type { ExactTime } from '../exact-time'
import { ByteTable } from './byte-table'
import type { TimelineDraft } from './draft'
import { Field, textBetween, type EventFields } from './event-fields'
import { COMMA, OPEN_OBJECT, QUOTE, skipSpace } from './json-bytes'
import type { Process } from './lanes'

/** Not a value: it says which of a chip's many accelerators the event's other values are about. */
const INSTANCE_KEY = 'acc_id'
const UNIT = /\(([^()]+)\)$|^([KMG]i?B|[MG]Hz)$/
const ZERO = 0x30
const POINT = 0x2e
const EXACT_DIGITS = 15

interface Series {
  key: string
  /** By instance. */
  tracks: Map<number | undefined, TrackIndex>
}

/** Up to 15 digits and a power of ten are both exact, so their quotient is the double that the text names. */
function numberBetween(bytes: Uint8Array, start: number, end: number): number {
  let digits = 0
  let divisor = 0
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO
    if (bytes[at] === POINT && divisor === 0) divisor = 1
    else if (digit < 0 || digit > 9 || end - start > EXACT_DIGITS)
      return Number(textBetween(bytes, start, end))
    else {
      digits = digits * 10 + digit
      divisor *= 10
    }
  }
  return start < end ? digits / (divisor || 1) : NaN
}

/** Turns counter events into samples: one lane for each process, name and key of `args`. */
export class CounterEvents {
  private readonly names = new ByteTable()
  private readonly ids = new ByteTable()
  private readonly keys = new ByteTable()
  private readonly series: Series[] = []

  constructor(private readonly draft: TimelineDraft) {}

  add(fields: EventFields, process: Process, processNumber: number, time: ExactTime): void {
    const { json } = fields
    const { bytes, view } = json
    const argsStart = fields.start(Field.args)
    if (!fields.has(Field.args) || bytes[argsStart] !== OPEN_OBJECT || bytes[argsStart - 1] === QUOTE) return
    const name = this.names.intern(view, fields.start(Field.name), fields.end(Field.name), processNumber)
    const counter = this.ids.intern(view, fields.start(Field.id), fields.end(Field.id), name)
    const values: [Series, number][] = []
    let instance: number | undefined
    for (let at = skipSpace(bytes, argsStart + 1); bytes[at] === QUOTE;) {
      const keyEnd = json.afterString(at + 1) - 1
      const series = (this.series[this.keys.intern(view, at + 1, keyEnd, counter)] ??= {
        key: textBetween(bytes, at + 1, keyEnd),
        tracks: new Map(),
      })
      const start = json.afterKey(at)
      const end = json.afterValue(start)
      const quotes = bytes[start] === QUOTE ? 1 : 0
      const value = numberBetween(bytes, start + quotes, end - quotes)
      if (series.key === INSTANCE_KEY) instance = value
      else if (Number.isFinite(value)) values.push([series, value])
      at = skipSpace(bytes, end)
      if (bytes[at] === COMMA) at = skipSpace(bytes, at + 1)
    }

    for (const [{ key, tracks }, value] of values) {
      if (!tracks.has(instance)) {
        // Most accelerators are idle throughout, and get no lane.
        if (instance !== undefined && value === 0) continue
        const title = fields.text(Field.name)
        const unit = UNIT.exec(key)?.slice(1).find(Boolean)
        const saysMore = key !== 'value' && key !== unit && !title.endsWith(key.replace(UNIT, '').trim())
        const words = [title, fields.text(Field.id), instance, (saysMore || values.length > 1) && key]
        const id = words.filter((word) => word || word === 0).join(' ')
        tracks.set(instance, this.draft.lanes.lane(process, id, 'counter', unit).track)
      }
      this.draft.addSample(tracks.get(instance)!, time, value)
    }
  }
}

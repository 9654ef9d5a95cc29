import { parseLooseJson } from '../../run/loose-json'
import { parseExactTime, type ExactTime } from '../exact-time'
import { CLOSE_OBJECT, COLON, COMMA, QUOTE, skipSpace, type JsonBytes } from './json-bytes'

/** The members of an event that we read. */
export const Field = {
  ph: 0,
  name: 1,
  cat: 2,
  pid: 3,
  tid: 4,
  ts: 5,
  dur: 6,
  tdur: 7,
  args: 8,
  id: 9,
  id2: 10,
  bp: 11,
} as const
export type Field = (typeof Field)[keyof typeof Field]

const FIELD_COUNT = Object.keys(Field).length
const OTHER_FIELD = FIELD_COUNT
const ZERO = 0x30
const POINT = 0x2e
/** Picoseconds in a unit of the nth decimal of a microsecond. */
const PS_PER_DECIMAL = [1e6, 1e5, 1e4, 1e3, 100, 10, 1]
const decoder = new TextDecoder('utf-8', { ignoreBOM: true })

/** Each of our keys fits four bytes, so one read and a small table find it. */
const KEY_SLOTS = 61
const keyWords = new Int32Array(KEY_SLOTS)
const keyFields = new Uint8Array(KEY_SLOTS).fill(OTHER_FIELD)
for (const [key, field] of Object.entries(Field)) {
  const word = [...key].reduce((packed, letter) => (packed << 8) | letter.charCodeAt(0), 0)
  let slot = word % KEY_SLOTS
  while (keyWords[slot] !== 0) slot = (slot + 1) % KEY_SLOTS
  keyWords[slot] = word
  keyFields[slot] = field
}

function fieldOfKey(word: number): number {
  let slot = (word & 0x7fffffff) % KEY_SLOTS
  while (keyWords[slot] !== word && keyWords[slot] !== 0) slot = (slot + 1) % KEY_SLOTS
  return keyFields[slot]
}

/** The text of a JSON string without its quotes, or of any other value as it stands. */
export function textBetween(bytes: Uint8Array, start: number, end: number): string {
  const text = decoder.decode(bytes.subarray(start, end))
  return bytes[start - 1] === QUOTE && text.includes('\\') ? (parseLooseJson(`"${text}"`) as string) : text
}

/** Where the members of one event are in the window. Nothing is decoded until it is asked for. */
export class EventFields {
  /** Without the quotes of a string, so that 7 is "7". */
  private readonly starts = new Int32Array(FIELD_COUNT + 1)
  private readonly ends = new Int32Array(FIELD_COUNT + 1)
  private present = 0

  constructor(readonly json: JsonBytes) {}

  /** Steps over the object at `at`, as the steps of JsonBytes do. */
  read(at: number): number {
    const { json, starts, ends } = this
    const { bytes, view } = json
    let present = 0
    json.unknownEscapes = 0
    for (at = skipSpace(bytes, at + 1); bytes[at] !== CLOSE_OBJECT;) {
      if (bytes[at] !== QUOTE) return ~at
      const keyStart = at + 1
      at = json.afterString(keyStart)
      const keyBytes = at - 1 - keyStart
      const field =
        keyBytes > 4 || keyBytes < 2
          ? OTHER_FIELD
          : fieldOfKey(view.getInt32(keyStart) >> (32 - 8 * keyBytes))
      at = skipSpace(bytes, at)
      if (bytes[at] !== COLON) return ~at
      const start = skipSpace(bytes, at + 1)
      if ((at = json.afterValue(start)) < 0) return at
      const quotes = bytes[start] === QUOTE ? 1 : 0
      starts[field] = start + quotes
      ends[field] = at - quotes
      present |= 1 << field
      at = skipSpace(bytes, at)
      if (bytes[at] === COMMA) at = skipSpace(bytes, at + 1)
      else if (bytes[at] !== CLOSE_OBJECT) return ~at
    }
    this.present = present
    return at + 1
  }

  has(field: Field): boolean {
    return (this.present & (1 << field)) !== 0
  }

  /** An absent field is empty. */
  start(field: Field): number {
    return this.has(field) ? this.starts[field] : 0
  }

  end(field: Field): number {
    return this.has(field) ? this.ends[field] : 0
  }

  text(field: Field): string {
    return textBetween(this.json.bytes, this.start(field), this.end(field))
  }

  /** The character code of a one-letter field, or 0. */
  letter(field: Field): number {
    return this.end(field) - this.start(field) === 1 ? this.json.bytes[this.starts[field]] : 0
  }

  /** Reads microseconds from their digits into `time`, and tells whether there were any. */
  readTime(field: Field, time: ExactTime): boolean {
    const { bytes } = this.json
    const end = this.end(field)
    let at = this.start(field)
    if (at === end) return false
    let us = 0
    let fraction = 0
    let decimals = 0
    let digit: number
    for (; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) us = us * 10 + digit
    if (bytes[at] === POINT) {
      for (at++; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) {
        if (decimals < 6) fraction = fraction * 10 + digit
        else if (decimals === 6 && digit >= 5) fraction++
        decimals++
      }
    }
    time.us = us
    time.ps = fraction * PS_PER_DECIMAL[Math.min(decimals, 6)]
    if (at === end && us <= Number.MAX_SAFE_INTEGER) return true
    const unusual = parseExactTime(this.text(field))
    Object.assign(time, unusual)
    return unusual !== undefined
  }
}

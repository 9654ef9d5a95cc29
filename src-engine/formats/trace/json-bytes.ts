import { LIMITS, pastLimit } from '../limits'

export const QUOTE = 0x22
export const COMMA = 0x2c
export const COLON = 0x3a
export const OPEN_ARRAY = 0x5b
export const CLOSE_ARRAY = 0x5d
export const OPEN_OBJECT = 0x7b
export const CLOSE_OBJECT = 0x7d
const BACKSLASH = 0x5c
const SPACE = 0x20
/** A closing bracket is this far after its opening one in ASCII. */
const CLOSER_DISTANCE = 2

/** A zero, a quote and zeros follow the data, so that every loop stops without checking bounds. */
const SENTINEL = [0, QUOTE, 0, 0, 0, 0, 0, 0, 0, 0]

const byteSet = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))))
const IS_SPACE = byteSet(/[ \t\r\n]/)
const IS_WORD = byteSet(/[\w.+-]/)
const IS_ESCAPE = byteSet(/["\\/bfnrt]/)
const IS_HEX = byteSet(/[\da-f]/i)

export function skipSpace(bytes: Uint8Array, at: number): number {
  while (bytes[at] <= SPACE && IS_SPACE[bytes[at]] === 1) at++
  return at
}

/**
 * A window on a stream of JSON, and the means to step over its values without building them. A step returns the
 * position after the value, or `~position` of the byte that is wrong; at or past `end`, it is more data that is needed.
 */
export class JsonBytes {
  bytes: Uint8Array
  view: DataView
  end = 0
  atEndOfStream = false
  unknownEscapes = 0
  private readonly closers = new Uint8Array(LIMITS.jsonDepth)

  constructor(
    readonly name: string,
    private readonly read: (into: Uint8Array) => number,
    windowBytes: number,
  ) {
    this.bytes = new Uint8Array(windowBytes + SENTINEL.length)
    this.view = new DataView(this.bytes.buffer)
    this.refill(0)
  }

  /** Moves the bytes from `keepFrom` on to position 0 and reads more after them. */
  refill(keepFrom: number): void {
    const kept = this.bytes.subarray(keepFrom, this.end)
    if (kept.length * 2 > this.bytes.length - SENTINEL.length) {
      this.bytes = new Uint8Array(kept.length * 2 + SENTINEL.length)
      this.view = new DataView(this.bytes.buffer)
    }
    this.bytes.set(kept)
    this.end = kept.length
    const capacity = this.bytes.length - SENTINEL.length
    while (this.end < capacity && !this.atEndOfStream) {
      const count = this.read(this.bytes.subarray(this.end, capacity))
      this.end += count
      this.atEndOfStream = count === 0
    }
    this.bytes.set(SENTINEL, this.end)
  }

  /** `at` is just after the opening quote. */
  afterString(at: number): number {
    const { bytes } = this
    for (;;) {
      const byte = bytes[at++]
      if (byte === QUOTE) return at
      if (byte !== BACKSLASH) continue
      if (IS_ESCAPE[bytes[at]] === 1) at++
      else if (!this.isUnicodeEscape(at)) this.unknownEscapes++
    }
  }

  /** Steps over a member's name and colon, to its value. */
  afterKey(at: number): number {
    const { bytes } = this
    if (bytes[at] !== QUOTE) return ~at
    at = skipSpace(bytes, this.afterString(at + 1))
    return bytes[at] === COLON ? skipSpace(bytes, at + 1) : ~at
  }

  /** Any bare word passes for a value, because writers print `inf` and `nan`. */
  afterValue(at: number): number {
    const { bytes } = this
    const first = bytes[at]
    if (first === QUOTE) return this.afterString(at + 1)
    if (IS_WORD[first] === 0)
      return first === OPEN_OBJECT || first === OPEN_ARRAY ? this.afterContainer(at) : ~at
    do at++
    while (IS_WORD[bytes[at]] === 1)
    return at
  }

  private afterContainer(at: number): number {
    const { bytes, closers } = this
    let depth = 0
    let closer = bytes[at++] + CLOSER_DISTANCE
    for (;;) {
      at = skipSpace(bytes, at)
      if (bytes[at] === closer) {
        at++
        if (depth === 0) return at
        closer = closers[--depth]
      } else {
        if (closer === CLOSE_OBJECT && (at = this.afterKey(at)) < 0) return at
        if (bytes[at] === OPEN_OBJECT || bytes[at] === OPEN_ARRAY) {
          if (depth === closers.length) throw pastLimit(`Nesting in ${this.name}`, `${closers.length} levels`)
          closers[depth++] = closer
          closer = bytes[at++] + CLOSER_DISTANCE
          continue
        }
        if ((at = this.afterValue(at)) < 0) return at
      }
      at = skipSpace(bytes, at)
      if (bytes[at] === COMMA) at++
      else if (bytes[at] !== closer) return ~at
    }
  }

  private isUnicodeEscape(at: number): boolean {
    const { bytes } = this
    return bytes[at] === 0x75 && bytes.subarray(at + 1, at + 5).every((byte) => IS_HEX[byte] === 1)
  }
}

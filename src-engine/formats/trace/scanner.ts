import { parseLooseJson } from '../../run/loose-json'
import type { ImportLog } from '../import-log'
import { LIMITS, pastLimit, sizeText } from '../limits'
import { EventFields, Field, textBetween } from './event-fields'
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  OPEN_ARRAY,
  OPEN_OBJECT,
  skipSpace,
  type JsonBytes,
} from './json-bytes'

const END_OF_STREAM = -1
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf]
/** Enough to hold an event that stands outside any array, as in JSON Lines. */
const BARE_EVENT_BYTES = 64 << 10

export interface TraceSink {
  event(fields: EventFields): void
  /** The members beside `traceEvents` that should be parsed and passed to `member`. */
  wantedMembers: ReadonlySet<string>
  member(name: string, value: unknown): void
}

/** Walks a Trace Event file of any size in one pass, and gets past damage to the next whole event. */
export class TraceScanner {
  private readonly fields: EventFields
  private at = 0

  constructor(
    private readonly json: JsonBytes,
    private readonly sink: TraceSink,
    private readonly log: ImportLog,
  ) {
    this.fields = new EventFields(json)
  }

  scan(): void {
    let documents = 0
    for (let byte = this.peek(); byte !== END_OF_STREAM; byte = this.peek()) {
      if (byte === COMMA || byte === CLOSE_ARRAY || byte === CLOSE_OBJECT || BYTE_ORDER_MARK.includes(byte)) {
        this.at++
      } else if (byte === OPEN_ARRAY) {
        documents++
        this.at++
        this.scanEvents()
      } else if (byte !== OPEN_OBJECT) {
        if (this.recover()) this.scanEvents()
      } else if (!this.takeBareEvent()) {
        documents++
        this.at++
        this.scanMembers()
      }
    }
    this.log.repair('joined-documents', documents - 1)
  }

  /** The next byte that is not white space. */
  private peek(): number {
    const { json } = this
    while ((this.at = skipSpace(json.bytes, this.at)) >= json.end) {
      if (json.atEndOfStream) return END_OF_STREAM
      this.refill()
    }
    return json.bytes[this.at]
  }

  private refill(): void {
    this.json.refill(this.at)
    this.at = 0
  }

  /** Repeats a step from the current position until the window holds all that it needs. */
  private whole(step: (at: number) => number, limitBytes: number, subject: string): number {
    for (const { json } = this; ; this.refill()) {
      const after = step(this.at)
      const reached = after < 0 ? ~after : after
      if (reached - this.at > limitBytes) throw pastLimit(`${subject} in ${json.name}`, sizeText(limitBytes))
      if (reached < json.end || json.atEndOfStream) return after
    }
  }

  private readonly stepOverEvent = (at: number): number => this.fields.read(at)

  private readEvent(): number {
    return this.whole(this.stepOverEvent, LIMITS.recordBytes, 'The length of an event')
  }

  private emit(after: number): void {
    this.log.repair('unknown-escape', this.json.unknownEscapes)
    this.sink.event(this.fields)
    this.at = after
  }

  /** Reads to the end of an array of events, and tells whether the array did end. */
  private scanEvents(): boolean {
    let needsComma = false
    for (let byte = this.peek(); byte !== END_OF_STREAM; byte = this.peek()) {
      if (byte === CLOSE_ARRAY) {
        this.at++
        return true
      } else if (byte === COMMA || byte === OPEN_ARRAY) {
        if (byte === OPEN_ARRAY) this.log.repair('joined-documents')
        this.at++
        needsComma = false
      } else {
        const after = byte === OPEN_OBJECT ? this.readEvent() : ~this.at
        if (after < 0 && !this.recover(~after >= this.json.end)) return false
        if (after >= 0 && needsComma) this.log.repair('missing-comma')
        if (after >= 0) this.emit(after)
        needsComma = true
      }
    }
    this.log.repair('cut-short')
    return false
  }

  private scanMembers(): void {
    const { json } = this
    const step = (over: (at: number) => number): number => this.whole(over, LIMITS.documentBytes, 'A member')
    for (let byte = this.peek(); byte !== CLOSE_OBJECT; byte = this.peek()) {
      if (byte === END_OF_STREAM) return this.log.repair('cut-short')
      if (byte === COMMA) {
        this.at++
        continue
      }
      let after = step((at) => json.afterKey(at))
      if (after >= 0) {
        const name = textBetween(json.bytes, this.at + 1, json.afterString(this.at + 1) - 1)
        this.at = after
        if (name === 'traceEvents' && this.peek() === OPEN_ARRAY) {
          this.at++
          if (this.scanEvents()) continue
          return
        }
        after = step((at) => json.afterValue(at))
        if (after > json.end) after = ~after
        if (after >= 0 && this.sink.wantedMembers.has(name))
          this.sink.member(
            name,
            parseLooseJson(new TextDecoder().decode(json.bytes.subarray(this.at, after))),
          )
      }
      if (after >= 0) this.at = after
      else if (!this.recover(~after >= json.end) || !this.scanEvents()) return
    }
    this.at++
  }

  private takeBareEvent(): boolean {
    const { json } = this
    if (json.end - this.at < BARE_EVENT_BYTES && !json.atEndOfStream) this.refill()
    const after = this.fields.read(this.at)
    if (after < 0 || this.fields.letter(Field.ph) === 0) return false
    this.emit(after)
    return true
  }

  /** Skips damage up to and including the next whole event, and tells whether there was one. */
  private recover(ranOffTheEnd = false): boolean {
    let previous = this.json.bytes[this.at++]
    for (let byte = this.peek(); byte !== END_OF_STREAM; byte = this.peek()) {
      if (byte === OPEN_OBJECT) {
        const after = this.readEvent()
        // After a colon it may be a member of the damaged event, so more than a phase is asked of it.
        if (
          after >= 0 &&
          this.fields.letter(Field.ph) > 0 &&
          (previous !== COLON || this.fields.has(Field.pid))
        ) {
          this.log.repair('damaged-event')
          this.emit(after)
          return true
        }
      }
      previous = byte
      this.at++
    }
    this.log.repair(ranOffTheEnd ? 'cut-short' : 'damaged-event')
    return false
  }
}

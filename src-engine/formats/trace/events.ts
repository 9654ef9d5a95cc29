import type { StringId } from '../../run/columns'
import { isRecord, parseLooseJson } from '../../run/loose-json'
import { NO_ARGS } from '../../run/slice-args'
import { NO_SLICE, SliceFlag, type SliceIndex, type TrackIndex } from '../../run/timeline'
import type { ExactTime } from '../exact-time'
import type { ImportLog } from '../import-log'
import { LIMITS, pastLimit } from '../limits'
import { ByteTable } from './byte-table'
import { CounterEvents } from './counter-events'
import { OPEN, type TimelineDraft } from './draft'
import { Field, type EventFields } from './event-fields'
import { FlowPhase } from './flow-points'
import { OPEN_OBJECT, QUOTE } from './json-bytes'
import type { Lane, Process } from './lanes'

const code = (letter: string): number => letter.charCodeAt(0)
const [COMPLETE, BEGIN, END, COUNTER, METADATA] = [...'XBECM'].map(code)
const [FLOW_START, FLOW_STEP, FLOW_END, ENCLOSING] = [...'stfe'].map(code)
const [ASYNC_BEGINS, ASYNC_ENDS, INSTANTS] = ['bS', 'eF', 'iIRn'].map((letters) => [...letters].map(code))
const REPLACEMENT = '\ufffd'
const EMPTY_OBJECT_BYTES = 2

/** Adds Trace Event events to a draft. Files read through one of these share their pids and flow ids. */
export class TraceEvents {
  private readonly time: ExactTime = { us: 0, ps: 0 }
  private readonly duration: ExactTime = { us: 0, ps: 0 }
  private readonly counters: CounterEvents
  // Each table numbers the bytes of a field, and the list beside it holds what they stand for.
  private readonly nameTable = new ByteTable()
  private readonly names: StringId[] = []
  private readonly categoryTable = new ByteTable()
  private readonly categories: StringId[] = []
  private readonly processTable = new ByteTable()
  private readonly processes: Process[] = []
  private readonly threadTable = new ByteTable()
  private readonly threads: Lane[] = []
  private readonly flowTable = new ByteTable()
  private readonly flows: number[] = []

  constructor(
    private readonly draft: TimelineDraft,
    private readonly log: ImportLog,
    private readonly core?: string,
  ) {
    this.counters = new CounterEvents(draft)
  }

  add(fields: EventFields): void {
    const phase = fields.letter(Field.ph)
    if (phase === METADATA) return this.addMetadata(fields)
    if (phase === 0 || !fields.readTime(Field.ts, this.time)) {
      if (fields.has(Field.name) || fields.has(Field.ph) || fields.has(Field.ts))
        this.log.repair('incomplete-event')
    } else if (phase === COMPLETE) {
      this.addSlice(fields, this.thread(fields).track, this.durationNs(fields))
    } else if (phase === FLOW_START || phase === FLOW_STEP || phase === FLOW_END) {
      this.addFlowPoint(fields, phase)
    } else if (phase === COUNTER) {
      const process = this.processNumber(fields)
      this.counters.add(fields, this.processes[process], process, this.time)
    } else if (phase === BEGIN || phase === END) {
      const { track } = this.thread(fields)
      this.addBeginOrEnd(fields, track, track, phase === BEGIN)
    } else if (INSTANTS.includes(phase)) {
      this.addSlice(fields, this.thread(fields).track, 0, SliceFlag.derived | SliceFlag.instant)
    } else if (ASYNC_BEGINS.includes(phase) || ASYNC_ENDS.includes(phase)) {
      const [process, category] = [this.processes[this.processNumber(fields)], fields.text(Field.cat)]
      const { track } = this.draft.lanes.lane(process, `${category} (async)`.trim(), 'async')
      const operation = `${track}/${fields.text(Field.id)}${fields.text(Field.id2)}`
      this.addBeginOrEnd(fields, track, operation, ASYNC_BEGINS.includes(phase))
    }
  }

  private addSlice(fields: EventFields, track: TrackIndex, durNs: number, flags = 0): SliceIndex {
    return this.draft.addSlice(
      track,
      this.name(fields),
      this.time,
      durNs,
      this.category(fields),
      this.record(fields),
      flags,
    )
  }

  private addBeginOrEnd(
    fields: EventFields,
    track: TrackIndex,
    stack: number | string,
    begins: boolean,
  ): void {
    const slice = begins ? this.addSlice(fields, track, OPEN) : NO_SLICE
    this.draft.beginsAndEnds.add(
      stack,
      this.time,
      this.name(fields),
      slice,
      begins ? NO_ARGS : this.record(fields),
    )
  }

  private addFlowPoint(fields: EventFields, letter: number): void {
    const { flowPoints, builder, categories } = this.draft
    const category = this.category(fields)
    const id = fields.has(Field.id2) ? Field.id2 : Field.id
    const entry = this.flowTable.intern(fields.json.view, fields.start(id), fields.end(id), category)
    if (entry === this.flows.length) {
      // The category names the arrow, because some writers give every flow a name of its own.
      this.flows.push(
        flowPoints.addId(category ? builder.strings.intern(categories.strings[category]) : this.name(fields)),
      )
    }
    let phase: number = letter === FLOW_START ? FlowPhase.start : FlowPhase.step
    if (letter === FLOW_END)
      phase = fields.letter(Field.bp) === ENCLOSING ? FlowPhase.end : FlowPhase.endAtNext
    flowPoints.add(this.flows[entry], phase, this.thread(fields).track, this.time)
  }

  private addMetadata(fields: EventFields): void {
    const [, subject, property] =
      /^(process|thread)_(name|labels|sort_index)$/.exec(fields.text(Field.name)) ?? []
    const args = subject && this.hasArgs(fields) ? parseLooseJson(fields.text(Field.args)) : undefined
    const value = isRecord(args) ? args[property] : undefined
    if (typeof value !== 'string' && typeof value !== 'number') return
    const process = this.processes[this.processNumber(fields)]
    const target = subject === 'process' ? process : this.thread(fields)
    if (property === 'name') target.name = String(value)
    else if (property === 'labels') process.label = String(value)
    else target.sortIndex = Number(value) || 0
  }

  private durationNs(fields: EventFields): number {
    const { duration } = this
    const field = fields.has(Field.dur) ? Field.dur : Field.tdur
    return fields.readTime(field, duration) && duration.us >= 0
      ? duration.us * 1000 + duration.ps / 1000
      : OPEN
  }

  private hasArgs(fields: EventFields): boolean {
    const { bytes } = fields.json
    const start = fields.start(Field.args)
    return (
      fields.end(Field.args) - start > EMPTY_OBJECT_BYTES &&
      bytes[start] === OPEN_OBJECT &&
      bytes[start - 1] !== QUOTE
    )
  }

  private record(fields: EventFields): number {
    if (!this.hasArgs(fields)) return NO_ARGS
    return this.draft.args.add(fields.json.bytes, fields.start(Field.args), fields.end(Field.args))
  }

  private name(fields: EventFields): StringId {
    const entry = this.nameTable.intern(fields.json.view, fields.start(Field.name), fields.end(Field.name))
    if (entry === this.names.length) {
      if (entry === LIMITS.names) throw pastLimit('The number of different names', String(LIMITS.names))
      const name = fields.text(Field.name)
      if (name.includes(REPLACEMENT)) this.log.repair('bad-utf8')
      this.names.push(this.draft.builder.strings.intern(name))
    }
    return this.names[entry]
  }

  private category(fields: EventFields): StringId {
    if (!fields.has(Field.cat)) return 0
    const entry = this.categoryTable.intern(fields.json.view, fields.start(Field.cat), fields.end(Field.cat))
    return (this.categories[entry] ??= this.draft.categories.intern(fields.text(Field.cat)))
  }

  private processNumber(fields: EventFields): number {
    const entry = this.processTable.intern(fields.json.view, fields.start(Field.pid), fields.end(Field.pid))
    this.processes[entry] ??= this.draft.lanes.process(fields.text(Field.pid), this.core)
    return entry
  }

  private thread(fields: EventFields): Lane {
    const process = this.processNumber(fields)
    const entry = this.threadTable.intern(
      fields.json.view,
      fields.start(Field.tid),
      fields.end(Field.tid),
      process,
    )
    return (this.threads[entry] ??= this.draft.lanes.lane(this.processes[process], fields.text(Field.tid)))
  }
}

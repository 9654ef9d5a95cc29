import type { ChannelIndex } from '../../chips/fabric/topology'
import { InputError } from '../../errors'
import { Column } from '../../run/columns'
import type { Place } from './buffers'
import type { PlanTime } from './closed-form'

const MAX_FLOWS = 10_000_000

/** Stands for a write, for others to come after. */
export type FlowIndex = number

/** What a flow holds while it moves. Relays forward as data arrives, so all of it moves at one rate. */
export interface FlowShape {
  channels: ChannelIndex[]
  /** What each byte of the flow asks of each channel. */
  weights: number[]
  /** From the last byte leaving to its arrival. */
  latencyNs: number
}

/** One delivery of one write, kept only for a check. */
export interface Move {
  flow: FlowIndex
  from: Place
  to: Place
  add: boolean
}

export interface ChannelTotal {
  channel: ChannelIndex
  /** Of data. */
  bytes: number
  /** Those that were a further copy of the write before them on this link. */
  duplicateBytes: number
}

/** The flows of one collective or copy, and the order among them. */
export class Plan {
  readonly shapes: FlowShape[] = []
  readonly bytes = new Column(Float64Array)
  /** The length of the longest chain of flows before each. */
  readonly wave = new Column(Uint32Array)
  /** Pairs: flow `later[i]` starts after flow `earlier[i]` has arrived. */
  readonly earlier = new Column(Uint32Array)
  readonly later = new Column(Uint32Array)
  waves = 0
  writes = 0
  totals: ChannelTotal[] = []
  /** The flows that cross a channel. */
  readonly sent = { flows: 0, bytes: 0 }
  time: PlanTime = { stepwiseNs: 0, leastNs: 0 }
  readonly moves: Move[] = []
  /** Destinations that a write named, and did not reach exactly once. Counted only for a check. */
  misdeliveries = 0

  get flows(): number {
    return this.shapes.length
  }

  /** Call it once the last flow is added. */
  close(totals: ChannelTotal[], time: PlanTime): void {
    this.totals = totals
    this.time = time
    for (let flow = 0; flow < this.flows; flow++) {
      if (this.shapes[flow].channels.length === 0) continue
      this.sent.flows++
      this.sent.bytes += this.bytes.values[flow]
    }
  }

  add(shape: FlowShape, bytes: number, after: readonly FlowIndex[]): FlowIndex {
    const flow = this.shapes.length
    if (flow === MAX_FLOWS)
      throw new InputError(
        `This collective has over ${MAX_FLOWS} flows. Use fewer ranks, another algorithm, or stream().`,
      )
    let wave = 0
    for (const earlier of after) {
      if (!(Number.isInteger(earlier) && earlier >= 0 && earlier < flow))
        throw new InputError(`after takes what earlier writes of this collective returned, not ${earlier}.`)
      wave = Math.max(wave, this.wave.values[earlier] + 1)
      this.earlier.push(earlier)
      this.later.push(flow)
    }
    this.shapes.push(shape)
    this.bytes.push(bytes)
    this.wave.push(wave)
    this.waves = Math.max(this.waves, wave + 1)
    return flow
  }
}

import { InputError } from '../../errors'
import { Tensor } from '../../program/tensors'
import { INACTIVE } from '../../program/waves/footprint'
import { WavePipe, WaveWork, type Access } from '../../program/waves/program'
import { Lanes, type IndexOfLane } from './lanes'
import { MAX_LANE_BYTES } from './target'
import { checkedValue, WaveBase, wholeNumber, type Value } from './wave-base'

const NAMES = {
  global: ['global load', 'global store'],
  private: ['private load', 'private store'],
  shared: ['shared load', 'shared store'],
}
const MEMORIES = { chip: 'global', block: 'shared', core: 'private' } as const
/** No thread has registers for more. */
const MAX_TIMES = 1024

/** Loads and stores. The tensor says which memory is meant, and the lanes' addresses decide the cost. */
export class MemoryCalls extends WaveBase {
  /** Each lane reads `length` elements from its index on. A lane that takes no part gets zeros. */
  load(from: Tensor, lanes: Lanes | IndexOfLane, length = 1): Value {
    return this.loadEach(from, lanes, length, 1, 0)[0]
  }

  store(to: Tensor, lanes: Lanes | IndexOfLane, value: Value): void {
    this.storeEach(to, lanes, [value], 0)
  }

  /** An unrolled loop of loads whose bases lie `stride` elements apart. It is quicker to simulate than the loop. */
  loadEach(from: Tensor, lanes: Lanes | IndexOfLane, length: number, times: number, stride: number): Value[] {
    if (!this.isOneRun(from, times, stride))
      return Array.from({ length: times }, (_, at) => this.load(from.at(at * stride), lanes, length))
    const work = this.access(from, lanes, length, times, stride, undefined)
    const values: Value[] = []
    for (let at = 0; at < times; at++) values.push(this.newValue(from.dtype, length, work))
    if (work && this.emitter.computesValues) {
      const registers = [...values]
      work.apply = (memory) =>
        forElements(work.access!, registers, (data, at, address) => {
          data[at] = memory.read(from.space, address, from.dtype)
        })
    }
    return values
  }

  storeEach(to: Tensor, lanes: Lanes | IndexOfLane, values: Value[], stride: number): void {
    if (!this.isOneRun(to, values.length, stride))
      return values.forEach((value, at) => this.store(to.at(at * stride), lanes, value))
    const { length } = checkedValue(values[0])
    for (const value of values) {
      if (checkedValue(value).dtype !== to.dtype)
        throw new InputError(`Cast these ${value.dtype} registers before storing them as ${to.dtype}.`)
      if (value.length !== length)
        throw new InputError('The registers of one storeEach must be of one length.')
    }
    const work = this.access(to, lanes, length, values.length, stride, values)
    if (work && this.emitter.computesValues) {
      const registers = [...values]
      work.apply = (memory) =>
        forElements(work.access!, registers, (data, at, address) =>
          memory.write(to.space, address, to.dtype, data[at]),
        )
    }
  }

  /** Whether every instruction of the run meets the lines or the banks as the first does. */
  private isOneRun(tensor: Tensor, times: number, stride: number): boolean {
    if (!(tensor instanceof Tensor)) throw new InputError('A load or a store takes a tensor first.')
    wholeNumber(stride, 'The stride', 0)
    if (wholeNumber(times, 'The number of loads or stores', 1, MAX_TIMES) === 1) return true
    const { banks, bankBytes, lineBytes } = this.target.figures
    const memory = MEMORIES[tensor.space.scope]
    const periodBytes = memory === 'shared' ? banks * bankBytes : lineBytes
    return memory !== 'private' && (stride * tensor.elementBytes) % periodBytes === 0
  }

  /** Issues nothing if no lane takes part. */
  private access(
    tensor: Tensor,
    given: Lanes | IndexOfLane,
    length: number,
    times: number,
    stride: number,
    stored: Value[] | undefined,
  ): WaveWork | undefined {
    const { figures, paths } = this.target
    const { space, elementBytes } = tensor
    const memory = MEMORIES[space.scope]
    if (elementBytes < 1) throw new InputError(`A lane cannot address ${tensor.dtype}. Read it as uint8.`)
    const longest = memory === 'private' ? 1 : MAX_LANE_BYTES / elementBytes
    wholeNumber(length, 'The number of elements that a lane moves at once', 1, longest)
    let lanes = given instanceof Lanes ? given : this.lanes(given)
    if (lanes.highest === INACTIVE) return undefined
    const end = tensor.address + (lanes.highest + length + (times - 1) * stride) * elementBytes
    if (end > tensor.limit) {
      throw new InputError(
        `Lane ${lanes.indices.indexOf(lanes.highest)} reaches byte ${end} of ${space.name}, but its array ends at byte ${tensor.limit}.`,
      )
    }
    let baseAddress = tensor.address
    if (memory === 'private') {
      lanes = lanes.interleaved()
      baseAddress *= this.waveSize
    }
    const isShared = memory === 'shared'
    const footprint = lanes.footprint(figures, isShared, baseAddress, elementBytes, length)
    const { cycleNs } = figures
    const leastCycles = isShared
      ? footprint.transactions
      : footprint.requestedBytes / figures.globalBytesPerCycle
    // The global pipe takes a cycle to look up each line.
    const cycles = isShared ? footprint.bankCycles : Math.max(leastCycles, footprint.lines)
    const amount = isShared ? footprint.usefulBytes : footprint.requestedBytes
    const work = new WaveWork(paths[memory], times * amount, times * leastCycles * cycleNs)
    work.count = times
    work.penaltyNs = times * (cycles - leastCycles) * cycleNs
    work.penalty = isShared ? 'bank-conflicts' : stored ? 'partial-writes' : 'whole-lines'
    if (isShared) work.latencyNs = figures.sharedLatencyCycles * cycleNs
    const isWrite = stored !== undefined
    work.access = {
      memory,
      space,
      baseAddress,
      times,
      strideBytes: stride * elementBytes,
      isWrite,
      footprint,
    }
    this.issue(isShared ? WavePipe.shared : WavePipe.global, NAMES[memory][Number(isWrite)], work, stored)
    return work
  }
}

function forElements(
  { footprint: { offsets, laneBytes }, baseAddress, strideBytes }: Access,
  values: Value[],
  visit: (data: Float64Array, at: number, address: number) => void,
): void {
  values.forEach(({ data, length }, turn) =>
    offsets.forEach((offset, lane) => {
      if (offset === INACTIVE) return
      const address = baseAddress + turn * strideBytes + offset
      for (let element = 0; element < length; element++)
        visit(data!, element * offsets.length + lane, address + (element * laneBytes) / length)
    }),
  )
}

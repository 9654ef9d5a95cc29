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

/** Loads and stores. The tensor says which memory is meant, and the lanes' addresses decide the cost. */
export class MemoryCalls extends WaveBase {
  /** Each lane reads `length` elements from its index on. A lane that takes no part gets zeros. */
  load(from: Tensor, lanes: Lanes | IndexOfLane, length = 1): Value {
    const work = this.access(from, lanes, length, undefined)
    const value = this.newValue(from.dtype, length, work)
    const { data } = value
    if (work && data) {
      work.apply = (memory) =>
        this.forElements(work.access!, length, (at, address) => {
          data[at] = memory.read(from.space, address, from.dtype)
        })
    }
    return value
  }

  store(to: Tensor, lanes: Lanes | IndexOfLane, value: Value): void {
    const { data, dtype, length } = checkedValue(value)
    const work = this.access(to, lanes, length, value)
    if (dtype !== to.dtype)
      throw new InputError(`Cast these ${dtype} registers before storing them as ${to.dtype}.`)
    if (work && data) {
      work.apply = (memory) =>
        this.forElements(work.access!, length, (at, address) =>
          memory.write(to.space, address, dtype, data[at]),
        )
    }
  }

  /** Issues nothing if no lane takes part. */
  private access(
    tensor: Tensor,
    given: Lanes | IndexOfLane,
    length: number,
    stored: Value | undefined,
  ): WaveWork | undefined {
    if (!(tensor instanceof Tensor)) throw new InputError('A load or a store takes a tensor first.')
    const { figures, paths } = this.target
    const { space, elementBytes } = tensor
    const memory = space.scope === 'chip' ? 'global' : space.scope === 'block' ? 'shared' : 'private'
    if (elementBytes < 1) throw new InputError(`A lane cannot address ${tensor.dtype}. Read it as uint8.`)
    const longest = memory === 'private' ? 1 : MAX_LANE_BYTES / elementBytes
    wholeNumber(length, 'The number of elements that a lane moves at once', 1, longest)
    let lanes = given instanceof Lanes ? given : this.lanes(given)
    if (lanes.highest === INACTIVE) return undefined
    if (lanes.highest + length > tensor.length) {
      const end = tensor.address + (lanes.highest + length) * elementBytes
      throw new InputError(
        `Lane ${lanes.indices.indexOf(lanes.highest)} reaches byte ${end} of ${space.name}, but its array ends at byte ${tensor.limit}.`,
      )
    }
    let baseAddress = tensor.address
    if (memory === 'private') {
      // The same element of all lanes lies side by side.
      const { indices } = lanes
      lanes = this.lanes((lane) =>
        indices[lane] === INACTIVE ? undefined : indices[lane] * this.waveSize + lane,
      )
      baseAddress *= this.waveSize
    }
    const isShared = memory === 'shared'
    const footprint = lanes.footprint(figures, isShared, baseAddress, elementBytes, length)
    const { cycleNs } = figures
    // The global pipe also takes a cycle to look up each line.
    const leastCycles = isShared
      ? footprint.transactions
      : footprint.requestedBytes / figures.globalBytesPerCycle
    const cycles = isShared ? footprint.bankCycles : Math.max(leastCycles, footprint.lines)
    const amount = isShared ? footprint.usefulBytes : footprint.requestedBytes
    const work = new WaveWork(paths[memory], amount, leastCycles * cycleNs)
    work.penaltyNs = (cycles - leastCycles) * cycleNs
    work.penalty = isShared ? 'bank-conflicts' : stored ? 'partial-writes' : 'whole-lines'
    if (isShared) work.latencyNs = figures.sharedLatencyCycles * cycleNs
    work.access = { memory, space, baseAddress, isWrite: stored !== undefined, footprint }
    this.issue(
      isShared ? WavePipe.shared : WavePipe.global,
      NAMES[memory][stored ? 1 : 0],
      work,
      stored && [stored],
    )
    return work
  }

  private forElements(
    { footprint, baseAddress }: Access,
    length: number,
    visit: (at: number, address: number) => void,
  ): void {
    const elementBytes = footprint.laneBytes / length
    footprint.offsets.forEach((offset, lane) => {
      if (offset === INACTIVE) return
      for (let element = 0; element < length; element++)
        visit(element * this.waveSize + lane, baseAddress + offset + element * elementBytes)
    })
  }
}

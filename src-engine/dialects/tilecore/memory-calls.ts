import { alignUp } from '../../arithmetic'
import { InputError, unknownName } from '../../errors'
import { DTYPE_BYTES, type Dtype } from '../../program/dtypes'
import type { Emitter, RangeOptions } from '../../program/emitter'
import { DISPATCHER, NO_RESOURCE, type Resource } from '../../program/instruction'
import { Region, type ValueMemory } from '../../program/memory'
import { linkNamesOf } from '../../program/program'
import { MAX_LEFT_IN_FLIGHT, TileWork, type Role, type Traffic } from '../../program/scoreboard/program'
import { Tensor } from '../../program/tensors'
import { portCycles } from './ports'
import { LOAD_STORE_UNIT, PE, REGISTER_BYTES, type Target } from './target'
import { Tile, wholeNumber } from './tiles'

/** An indexed access names this many addresses, each of an equal part of a register. */
export const INDEXED_ADDRESSES = 32
const TRAFFIC: Traffic[] = ['load', 'store', 'copy']
const ACCESS_NAMES = {
  load: { L2B: 'L2B→REG', GM: 'GM→REG' },
  store: { L2B: 'REG→L2B', GM: 'REG→GM' },
}

/** In elements. A stride goes from the start of one row to the start of the next. */
export interface CopyShape {
  rows: number
  cols: number
  srcStride?: number
  dstStride?: number
}

function move(memory: ValueMemory, to: Region, from: Region): void {
  const [target, source] = [memory.bytes(to.space), memory.bytes(from.space)]
  for (let row = 0; row < from.rows; row++) {
    const start = from.address + row * from.rowStrideBytes
    target.set(source.subarray(start, start + from.rowBytes), to.address + row * to.rowStrideBytes)
  }
}

/** Registers, L2B, and the calls that move data between them and global memory. */
export class MemoryCalls {
  private usedRegisters = 0
  private usedBytes = 0
  private readonly dram: number

  constructor(
    protected readonly emitter: Emitter,
    protected readonly target: Target,
    /** The number of this core's PE. */
    readonly pe: number,
  ) {
    this.dram = linkNamesOf(target.chip).indexOf('DRAM')
  }

  range(count: number, options?: RangeOptions): Iterable<number> {
    return this.emitter.range(count, options)
  }

  registers(count: number): Tile {
    const tile = new Tile(this.usedRegisters, wholeNumber(count, 'The number of registers', 1))
    this.usedRegisters += count
    this.expectRoom(this.usedRegisters, this.target.registerCount, 'tile registers')
    return tile
  }

  /** A buffer in L2B. */
  buffer(dtype: Dtype, length: number): Tensor {
    const { l2b, chip } = this.target
    const address = alignUp(this.usedBytes, chip.cores[PE].memories.L2B.alignBytes)
    const end = address + wholeNumber(length, 'The length of a buffer', 1) * DTYPE_BYTES[dtype]
    const tensor = new Tensor(l2b, 'L2B', dtype, address, end)
    this.expectRoom((this.usedBytes = end), l2b.bytes, 'bytes of L2B')
    return tensor
  }

  load(tile: Tile, from: Tensor): void {
    this.access('load', 'load', tile, [from.region(tile.bytes / from.elementBytes)])
  }

  store(to: Tensor, tile: Tile): void {
    this.access('store', 'store', tile, [to.region(tile.bytes / to.elementBytes)])
  }

  /** Part i of one register comes from element `offsets[i]`. */
  loadIndexed(tile: Tile, from: Tensor, offsets: number[]): void {
    this.access('load', 'load.index', tile, this.indexed(tile, from, offsets))
  }

  storeIndexed(to: Tensor, tile: Tile, offsets: number[]): void {
    this.access('store', 'store.index', tile, this.indexed(tile, to, offsets))
  }

  /** An asynchronous copy by the DTE. It joins the group that the next `commit` closes. */
  copy(to: Tensor, from: Tensor, shape: number | CopyShape): void {
    const { chip, figures } = this.target
    const path = chip.paths[`${from.memory}>${to.memory}`]
    if (!path) throw unknownName('copy path', `${from.memory}>${to.memory}`, Object.keys(chip.paths))
    if (to.dtype !== from.dtype) throw new InputError(`A copy cannot turn ${from.dtype} into ${to.dtype}.`)
    const {
      rows,
      cols,
      srcStride = cols,
      dstStride = cols,
    }: CopyShape = typeof shape === 'number' ? { rows: 1, cols: shape } : shape
    wholeNumber(rows, 'The rows of a copy', 1)
    wholeNumber(cols, 'The length of a copy', 1)
    const read = from.region(cols, rows, wholeNumber(srcStride, 'srcStride', 0))
    const write = to.region(cols, rows, wholeNumber(dstStride, 'dstStride', cols))
    const bytes = rows * alignUp(read.rowBytes, figures.copy.requestBytes)
    const resource = this.target.resource(`${from.memory}→${to.memory}`, 'B', path.bytesPerCycle)
    const work = this.workOf('copy', resource, read.bytes, bytes / path.bytesPerCycle)
    work.latencyCycles = figures.global.latencyCycles
    work.link = path.link === undefined ? this.dram : linkNamesOf(chip).indexOf(path.link)
    work.linkBytes = bytes
    work.read = read
    work.write = write
    if (this.emitter.computesValues) work.apply = (memory): void => move(memory, write, read)
    this.emitter.work(this.target.pipe(path.pipe), 'copy', work)
  }

  commit(): void {
    this.emitter.work(DISPATCHER, 'commit', this.workOf('commit', NO_RESOURCE, 0, 0))
  }

  /** Stops the core until all but the newest `leaves` loads, stores or committed groups of copies have landed. */
  twait(traffic: Traffic, leaves = 0): void {
    if (!TRAFFIC.includes(traffic)) throw unknownName('kind of twait', traffic, TRAFFIC)
    const work = this.workOf('wait', NO_RESOURCE, 0, 0)
    work.awaited = traffic
    work.leaves = wholeNumber(leaves, 'What a twait leaves in flight', 0, MAX_LEFT_IN_FLIGHT)
    this.emitter.work(DISPATCHER, `twait.${traffic}`, work)
  }

  protected workOf(role: Role, resource: Resource, amount: number, holdCycles: number): TileWork {
    const work = new TileWork(resource, amount, holdCycles * this.target.cycleNs)
    work.role = role
    work.holdCycles = holdCycles
    return work
  }

  private expectRoom(needed: number, limit: number, what: string): void {
    if (needed <= limit) return
    const { chip, coresPerPe } = this.target
    const owner = coresPerPe > 1 ? `each of the ${coresPerPe} cores of a PE` : 'a PE'
    throw new InputError(`The kernel needs ${needed} ${what}, and on ${chip.id} ${owner} has ${limit}.`)
  }

  private indexed(tile: Tile, tensor: Tensor, offsets: number[]): Region[] {
    if (tile.count !== 1 || offsets?.length !== INDEXED_ADDRESSES)
      throw new InputError(`An indexed access takes one register and ${INDEXED_ADDRESSES} offsets.`)
    const partBytes = REGISTER_BYTES / INDEXED_ADDRESSES
    return offsets.map((offset) => {
      const region = tensor.at(offset).region(partBytes / tensor.elementBytes)
      if (region.address % partBytes === 0) return region
      throw new InputError(
        `An indexed address must be a multiple of ${partBytes} bytes, not ${region.address}.`,
      )
    })
  }

  private access(role: 'load' | 'store', name: string, tile: Tile, regions: Region[]): void {
    const { figures, l2b, registerFile } = this.target
    const { load, portBytes } = figures
    const isLoad = role === 'load'
    const isLocal = regions[0].space === l2b
    const memory = isLocal ? figures.local : figures.global
    if (isLoad && tile.count > load.tags)
      throw new InputError(
        `A load of ${tile.count} registers needs as many load tags, and a PE has ${load.tags}.`,
      )
    const { even, busiest } = portCycles(regions, memory, portBytes)
    const leastCycles = isLoad ? load.issueCycles : 0
    const peak = memory.ports * portBytes
    const resource = this.target.resource(ACCESS_NAMES[role][isLocal ? 'L2B' : 'GM'], 'B', peak)
    const work = this.workOf(role, resource, tile.bytes, Math.max(leastCycles, even))
    work.conflictCycles = Math.max(0, busiest - work.holdCycles)
    // The published latency is that of one register, and so covers its time on the ports.
    const wholeCycles = memory.latencyCycles + (isLoad ? load.collectCycles + load.writeBackCycles : 0)
    work.latencyCycles = Math.max(0, wholeCycles - Math.max(leastCycles, REGISTER_BYTES / peak))
    if (isLoad) work.target = tile
    else work.sources = [tile]
    if (regions.length > 1) work.scattered = regions
    else if (isLoad) work.read = regions[0]
    else work.write = regions[0]
    if (!isLocal) {
      work.link = this.dram
      work.linkBytes = tile.bytes
    }
    if (this.emitter.computesValues) {
      work.apply = (values): void =>
        regions.forEach((region, part) => {
          const held = new Region(registerFile, tile.address + part * region.bytes, region.bytes)
          move(values, isLoad ? held : region, isLoad ? region : held)
        })
    }
    this.emitter.work(this.target.pipe(LOAD_STORE_UNIT), name, work)
  }
}

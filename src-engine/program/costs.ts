import { cycleNsOf, type Chip, type Path } from '../chips/schema'
import { InputError } from '../errors'
import { NO_LINK, Work, type Resource } from './instruction'
import type { Region } from './memory'
import { linkNamesOf } from './program'

const ROW_ALIGN_BYTES = 32
/** Shorter rows that follow each other in memory share a request. */
const REQUEST_BYTES = 128

/** Rows that start inside a block have to be shifted into place one by one. */
function unalignedRowsOf({ rows, planes, rowBytes, rowStrideBytes }: Region): number {
  if (rows === 1 || rowStrideBytes % ROW_ALIGN_BYTES === 0) return 0
  return rows * planes * Math.min(1, Math.max(rowBytes, rowStrideBytes) / REQUEST_BYTES)
}

/** A path of the chip, ready to cost copies. */
export class PathCost {
  readonly name: string
  readonly pipe: string
  private readonly resource: Resource
  private readonly link: number
  private readonly writeCost: number
  private readonly rowNs: number
  private readonly unalignedRowNs: number
  private readonly atomicNs: number
  private readonly reformatBytesPerNs: number

  constructor(
    chip: Chip,
    key: string,
    private readonly path: Path,
  ) {
    this.name = key.replace('>', '→')
    this.pipe = path.pipe
    this.resource = { name: this.name, unit: 'B', peakPerNs: path.bytesPerCycle / cycleNsOf(chip) }
    this.link = path.link ? linkNamesOf(chip).indexOf(path.link) : NO_LINK
    this.writeCost = path.link ? chip.links[path.link].writeCost : 1
    this.rowNs = path.rowCycles * cycleNsOf(chip)
    this.unalignedRowNs = path.unalignedRowCycles * cycleNsOf(chip)
    this.atomicNs = path.atomicCycles * cycleNsOf(chip)
    this.reformatBytesPerNs = (path.reformatBytesPerCycle ?? Infinity) / cycleNsOf(chip)
  }

  /** `paddedBytes` is what the pipe handles where that is more than the data. */
  copy(write: Region, read: Region, paddedBytes = 0, reformats = false): Work {
    const writesGlobal = write.space.scope === 'chip'
    const outer = writesGlobal ? write : read
    const { bytes } = outer
    const bursts = outer.rowStrideBytes === outer.rowBytes ? outer.planes : outer.rows * outer.planes
    const bytesPerNs = Math.min(this.resource.peakPerNs, reformats ? this.reformatBytesPerNs : Infinity)
    const work = new Work(
      this.resource,
      bytes,
      Math.max(Math.max(bytes, paddedBytes) / bytesPerNs, bursts * this.rowNs) +
        unalignedRowsOf(outer) * this.unalignedRowNs,
    )
    work.initNs = this.path.initNs
    work.latencyNs = this.path.latencyNs
    work.link = this.link
    work.linkBytes = writesGlobal ? bytes * this.writeCost : bytes
    work.write = write
    work.read = read
    return work
  }

  makeAtomic(work: Work): void {
    work.atomic = true
    work.workNs = Math.max(work.workNs, this.atomicNs)
  }
}

/** One operation of a compute unit at one precision. */
export interface OperationCost {
  pipe: string
  initNs: number
  cycles: number
  stepNs: number
  resource: Resource
}

/** Looks up a chip's costs for a dialect, and refuses what the chip cannot do. */
export class ChipCosts {
  readonly cycleNs: number
  private readonly paths = new Map<string, Map<string, PathCost>>()
  private readonly operations = new Map<string, Map<string, OperationCost>>()

  constructor(readonly chip: Chip) {
    this.cycleNs = cycleNsOf(chip)
    for (const [key, path] of Object.entries(chip.paths)) {
      const [from, to] = key.split('>')
      this.paths.set(from, (this.paths.get(from) ?? new Map()).set(to, new PathCost(chip, key, path)))
    }
  }

  path(from: string, to: string): PathCost {
    const path = this.paths.get(from)?.get(to)
    if (path) return path
    const reachable = [...(this.paths.get(from)?.keys() ?? [])].join(', ') || 'nowhere'
    throw new InputError(
      `${this.chip.id} has no path from ${from} to ${to}. From ${from}, data can go to: ${reachable}.`,
    )
  }

  /** `operationsPerStep` sets the peak of the resource. An operation's name belongs to one unit. */
  operation(unitName: string, operation: string, dtype: string, operationsPerStep: number): OperationCost {
    const known = this.operations.get(operation)?.get(dtype)
    if (known) return known
    const cycles = cyclesPerStep(this.chip, unitName, operation, dtype)
    if (cycles === undefined) {
      const dtypes = Object.keys(this.chip.units[unitName]?.cycles[operation] ?? {}).join(', ') || 'none'
      throw new InputError(
        `The ${unitName} unit of ${this.chip.id} has no ${operation} for ${dtype}. It has it for: ${dtypes}.`,
      )
    }
    const { pipe, initCycles } = this.chip.units[unitName]
    const stepNs = cycles * this.cycleNs
    const resource: Resource = {
      name: `${operation} ${dtype}`,
      unit: 'op',
      peakPerNs: operationsPerStep / stepNs,
    }
    const cost = { pipe, initNs: initCycles * this.cycleNs, cycles, stepNs, resource }
    this.operations.set(operation, (this.operations.get(operation) ?? new Map()).set(dtype, cost))
    return cost
  }
}

/** Undefined where the unit lacks the operation at that precision. */
export function cyclesPerStep(
  chip: Chip,
  unitName: string,
  operation: string,
  dtype: string,
): number | undefined {
  const byDtype = chip.units[unitName]?.cycles[operation]
  return byDtype?.[dtype] ?? byDtype?.any
}

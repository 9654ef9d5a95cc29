import type { Chip } from '../../../chips/schema'
import { BLOCK_BYTES, FRACTAL, REPEAT_BYTES } from '../../../dialects/ascend/target'
import { ChipCosts, cyclesPerStep } from '../../../program/costs'
import { DTYPE_BYTES, type Dtype } from '../../../program/dtypes'
import { componentOf, type Component, type Load } from '../component'

/** A profiler's names for the pipes, and the names that they have in a simulation. */
export const MEASURED_PIPES = {
  scalar: { pipe: 'S', role: 'compute' },
  vector: { pipe: 'V', role: 'compute' },
  cube: { pipe: 'M', role: 'compute', isMatrixUnit: true },
  mte1: { pipe: 'MTE1', role: 'transfer' },
  mte2: { pipe: 'MTE2', role: 'transfer', reachesGlobalMemory: true },
  mte3: { pipe: 'MTE3', role: 'transfer', reachesGlobalMemory: true },
  fixpipe: { pipe: 'FIX', role: 'transfer', reachesGlobalMemory: true },
} as const
export type MeasuredPipe = keyof typeof MEASURED_PIPES

/** Counters show a few cycles on pipes that a kernel never uses. */
const LEAST_TIME_RATIO = 0.001

/** One pipe of one kind of core, as the mean over those cores. */
export interface PipeReading {
  coreKind: string
  pipe: MeasuredPipe
  cores: number
  activeNs: number
  longestActiveNs?: number
  /** Undefined where its work is not known. */
  loads?: Load[]
}

export const isInUse = ({ activeNs }: PipeReading, timeNs: number): boolean =>
  activeNs >= LEAST_TIME_RATIO * timeNs

/** A scalar unit's busy time is mostly dispatch, which is no work towards the result. */
export function measuredComponents(readings: PipeReading[], timeNs: number): Component[] {
  const used = readings.filter((reading) => isInUse(reading, timeNs))
  const hasKinds = used.some(({ coreKind }) => coreKind !== used[0].coreKind)
  return used.map(({ pipe, loads, ...reading }) => {
    const facts = MEASURED_PIPES[pipe]
    const name = hasKinds ? `${reading.coreKind} ${facts.pipe}` : facts.pipe
    const isAssumed = !loads && pipe !== 'scalar'
    return componentOf({ ...facts, ...reading, name, loads: loads ?? [], isAssumed }, timeNs)
  })
}

/** What amounts of work take at the peaks of a chip. Undefined where the chip has no such path or precision. */
export class Peaks {
  private readonly costs: ChipCosts

  constructor(readonly chip: Chip) {
    this.costs = new ChipCosts(chip)
  }

  copy(route: string, bytes: number): Load | undefined {
    const path = this.chip.paths[route]
    const name = route.replace('>', '→')
    return (
      path && { name, unit: 'B', amount: bytes, idealNs: (bytes / path.bytesPerCycle) * this.costs.cycleNs }
    )
  }

  compute(unit: 'cube' | 'vector', precision: string, operations: number): Load | undefined {
    const operation = unit === 'cube' ? 'Mmad' : 'Add'
    if (cyclesPerStep(this.chip, unit, operation, precision) === undefined) return undefined
    const elementBytes = DTYPE_BYTES[(precision === 'hf32' ? 'fp32' : precision) as Dtype]
    const perStep = (unit === 'cube' ? 2 * FRACTAL * FRACTAL * BLOCK_BYTES : REPEAT_BYTES) / elementBytes
    const { peakPerNs } = this.costs.operation(unit, operation, precision, perStep).resource
    return { name: precision, unit: 'op', amount: operations, idealNs: operations / peakPerNs }
  }

  /** The link behind global memory. */
  get memoryLink(): string | undefined {
    return Object.entries(this.chip.paths).find(([route]) => route.startsWith('GM>'))?.[1].link
  }

  /** A written byte costs extra only once it cannot stay in the cache. */
  linkNs(link: string, readBytes: number, writtenBytes: number): number {
    const { bytesPerNs, writeCost } = this.chip.links[link]
    const spills = readBytes + writtenBytes > (this.chip.cache?.bytes ?? 0)
    return (readBytes + writtenBytes * (spills ? writeCost : 1)) / bytesPerNs
  }
}

export const NO_CHIP_NOTE =
  'The capture does not say which chip it ran on, so no peaks are known. Choose a chip to get them.'

export function assumedNotes(components: Component[]): string[] {
  const names = components.filter(({ isAssumed }) => isAssumed).map(({ name }) => name)
  return names.length > 0
    ? [
        `The work of ${names.join(', ')} is not recorded. Busy time stands in for it, so such a pipe may be inefficient where it shows as bound.`,
      ]
    : []
}

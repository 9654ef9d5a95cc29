import { ceilDiv, clamp, vectorCores, type Chip, type Core } from 'pipescope/ascend'

/** A library gives a vector core no less than this. */
const MIN_BYTES_PER_CORE = 4096

export const FLOAT_TYPES = ['fp16', 'bf16', 'fp32'] as const
export const ALL_TYPES = [...FLOAT_TYPES, 'int8', 'uint8', 'int16', 'int32'] as const

/** A library kernel serves every shape, so it starts by reading its tiling and laying out its buffers. */
export function setUp(k: Core, chip: Chip, unit: 'vector' | 'cube'): void {
  const cycles = chip.dialect.librarySetupCycles as Record<string, number> | undefined
  k.ScalarWork(Math.round(cycles?.[unit] ?? 0))
}

/** What the scalar unit spends on the addresses and edges of each Mmad, beyond issuing it. */
export const stepCyclesOf = (chip: Chip): number => Math.round(Number(chip.dialect.libraryStepCycles ?? 0))

/** A kernel whose cores may signal each other is launched as a mixed one, which takes longer. */
export function setUpSignals(k: Core, { launchNs, clockMHz }: Chip): void {
  k.Nop(Math.round((Math.max(0, (launchNs.mixed ?? 0) - launchNs.plain) * clockMHz) / 1000))
}

export const vectorCoresFor = (chip: Chip, bytes: number): number =>
  clamp(ceilDiv(bytes, MIN_BYTES_PER_CORE), 1, vectorCores(chip))

/** Tiles are dealt to the cores in turn. This is how many one core gets. */
export const turnsOf = (k: Core, tiles: number): number => ceilDiv(tiles - k.GetBlockIdx(), k.GetBlockNum())
export const tileAt = (k: Core, turn: number): number => turn * k.GetBlockNum() + k.GetBlockIdx()

/** The size, at most `largest`, that deals `total` units to the cores in whole and even rounds. */
export function evenTile(total: number, cores: number, largest: number): number {
  return ceilDiv(total, cores * ceilDiv(total, cores * Math.max(1, Math.floor(largest))))
}

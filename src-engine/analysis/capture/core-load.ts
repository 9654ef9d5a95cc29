import { sum } from '../../arithmetic'
import { unknownName } from '../../errors'
import type { MemoryPath, OpProfile, SubCore } from '../../run/op-profile'

/** The sub-cores of one kind, such as all vector cores. */
export interface CoreKind {
  kind: string
  count: number
  minUs: number
  meanUs: number
  maxUs: number
  /** How much longer the slowest takes than the mean: 0 is even. */
  imbalance: number
  /** Busy time over own time, by pipe. */
  pipeRatios: Record<string, number>
}

/** `bytes` is summed over the sub-cores. `gbPerSecond` and `peakRatio` are those of one while it runs. */
export interface PathTotal extends MemoryPath {
  /** Between GM and L2: always of the whole kernel, over its duration. */
  shared: boolean
}

export interface CoreLoad extends Omit<OpProfile, 'subCores' | 'sharedPaths'> {
  kinds: CoreKind[]
  subCores: Omit<SubCore, 'paths'>[]
  paths: PathTotal[]
}

const ratioOf = (part: number, whole: number): number => (whole > 0 ? part / whole : 0)

function coreKind(kind: string, subCores: SubCore[]): CoreKind {
  const timesUs = subCores.map(({ timeUs }) => timeUs).sort((a, b) => a - b)
  const totalUs = sum(timesUs)
  const [meanUs, maxUs] = [totalUs / subCores.length, timesUs.at(-1)!]
  const pipes = new Set(subCores.flatMap((subCore) => Object.keys(subCore.pipes)))
  const busyUs = (pipe: string): number => sum(subCores.map((subCore) => subCore.pipes[pipe]?.busyUs ?? 0))
  return {
    kind,
    count: subCores.length,
    minUs: timesUs[0],
    meanUs,
    maxUs,
    imbalance: ratioOf(maxUs - meanUs, meanUs),
    pipeRatios: Object.fromEntries(
      Array.from(pipes, (pipe) => [pipe, Math.min(1, ratioOf(busyUs(pipe), totalUs))]),
    ),
  }
}

function pathTotals(subCores: SubCore[]): PathTotal[] {
  const uses = subCores.flatMap(({ paths, timeUs }) => paths.map((path) => ({ ...path, timeUs })))
  return Array.from(Map.groupBy(uses, ({ from, to }) => `${from}>${to}`).values(), (same) => {
    const bytes = sum(same.map((use) => use.bytes))
    const timeUs = sum(same.map((use) => use.timeUs))
    const atPeakUs = sum(same.map((use) => (use.peakRatio ?? NaN) * use.timeUs))
    return {
      from: same[0].from,
      to: same[0].to,
      bytes,
      gbPerSecond: ratioOf(bytes, timeUs) / 1000,
      peakRatio: Number.isNaN(atPeakUs) ? undefined : ratioOf(atPeakUs, timeUs),
      shared: false,
    }
  })
}

/** How a kernel loads its cores, and its memory paths over all blocks or one. */
export function coreLoad({ subCores, sharedPaths, ...kernel }: OpProfile, block?: number): CoreLoad {
  const chosen = subCores.filter((subCore) => block === undefined || subCore.block === block)
  if (block !== undefined && chosen.length === 0)
    throw unknownName('block', String(block), new Set(subCores.map((subCore) => String(subCore.block))))
  const byKind = Map.groupBy(subCores, ({ name }) => name.replace(/\d+$/, ''))
  return {
    ...kernel,
    kinds: Array.from(byKind, ([kind, same]) => coreKind(kind, same)),
    subCores: subCores.map(({ paths: _, ...subCore }) => subCore),
    paths: [
      ...(block === undefined ? sharedPaths : []).map((path) => ({ ...path, shared: true })),
      ...pathTotals(chosen),
    ],
  }
}

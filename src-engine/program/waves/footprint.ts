import { clamp } from '../../arithmetic'
import type { WaveFigures } from './figures'

/** In place of the address of a lane that takes no part. */
export const INACTIVE = -1

/** `rows` runs of `lines` cache lines, `strideLines` apart, counted from the line of the base address. */
interface LineRuns {
  firstLine: number
  lines: number
  rows: number
  strideLines: number
}

/** What the lanes of one instruction touch. It holds for every base address with the same alignment. */
export interface Footprint {
  /** Of each lane, in bytes from the base address. */
  offsets: number[]
  laneBytes: number
  /** Summed over the lanes, and with bytes that several lanes ask for counted once. */
  requestedBytes: number
  usefulBytes: number
  /** In global memory: cache lines, units of error correction, and those units that are touched only in part. */
  lines: number
  runs: LineRuns[]
  sectors: number
  partialSectors: number
  /** In shared memory: groups of lanes that are served together, the cycles that they take, and the worst conflict. */
  transactions: number
  bankCycles: number
  ways: number
}

type Banks = Pick<WaveFigures, 'banks' | 'bankBytes'>

/** Wider accesses are served in smaller groups, each of which could fill the banks once. */
export const lanesPerTransaction = ({ banks, bankBytes }: Banks, laneBytes: number): number =>
  clamp(Math.floor((banks * bankBytes) / laneBytes), 1, banks)

/** The bytes that lie in each aligned unit, by rising unit, with each byte counted once. */
export function bytesByUnit(addresses: number[], laneBytes: number, unitBytes: number): Map<number, number> {
  const bytes = new Map<number, number>()
  let covered = 0
  for (const address of Float64Array.from(addresses).sort()) {
    const end = address + laneBytes
    for (let at = Math.max(address, covered); at < end; at = covered) {
      const unit = Math.floor(at / unitBytes)
      covered = Math.min(end, (unit + 1) * unitBytes)
      bytes.set(unit, (bytes.get(unit) ?? 0) + covered - at)
    }
  }
  return bytes
}

function runsOf(lines: number[]): LineRuns[] {
  const runs: LineRuns[] = []
  for (let from = 0, to = 1; from < lines.length; from = to++) {
    while (lines[to] === lines[to - 1] + 1) to++
    const last = runs.at(-1)
    if (last?.lines === to - from && last.rows === 1) last.strideLines = lines[from] - last.firstLine
    if (last?.lines === to - from && lines[from] === last.firstLine + last.rows * last.strideLines)
      last.rows++
    else runs.push({ firstLine: lines[from], lines: to - from, rows: 1, strideLines: 0 })
  }
  return runs
}

/** Lanes that ask for the same word share it. Different words of one bank take a cycle each. */
function conflictWays({ banks, bankBytes }: Banks, addresses: number[], laneBytes: number): number {
  const words = new Array<number>(banks).fill(0)
  for (const word of bytesByUnit(addresses, laneBytes, bankBytes).keys()) words[word % banks]++
  return Math.max(...words)
}

/** `phaseBytes` is how far the base address lies past the start of a cache line, or of a row of banks. */
export function footprintOf(
  figures: WaveFigures,
  isShared: boolean,
  offsets: number[],
  laneBytes: number,
  phaseBytes: number,
): Footprint {
  const addressesOf = (some: number[]): number[] =>
    some.filter((offset) => offset !== INACTIVE).map((offset) => offset + phaseBytes)
  const addresses = addressesOf(offsets)
  const { eccBytes, lineBytes } = figures
  const footprint: Footprint = {
    offsets,
    laneBytes,
    requestedBytes: addresses.length * laneBytes,
    usefulBytes: 0,
    lines: 0,
    runs: [],
    sectors: 0,
    partialSectors: 0,
    transactions: 0,
    bankCycles: 0,
    ways: 0,
  }
  const sectors = bytesByUnit(addresses, laneBytes, eccBytes)
  for (const bytes of sectors.values()) footprint.usefulBytes += bytes
  if (isShared) {
    const group = lanesPerTransaction(figures, laneBytes)
    for (let lane = 0; lane < offsets.length; lane += group) {
      const ways = conflictWays(figures, addressesOf(offsets.slice(lane, lane + group)), laneBytes)
      footprint.transactions += Math.sign(ways)
      footprint.bankCycles += ways
      footprint.ways = Math.max(footprint.ways, ways)
    }
    return footprint
  }
  const lines = [...new Set([...sectors.keys()].map((sector) => Math.floor((sector * eccBytes) / lineBytes)))]
  footprint.lines = lines.length
  footprint.runs = runsOf(lines)
  footprint.sectors = sectors.size
  footprint.partialSectors = [...sectors.values()].filter((bytes) => bytes < eccBytes).length
  return footprint
}

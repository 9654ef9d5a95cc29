import type { AccessPattern } from '../../program/waves/accesses'
import type { WaveFigures } from '../../program/waves/figures'
import { bytesByUnit, INACTIVE, lanesPerTransaction, type Footprint } from '../../program/waves/footprint'

/** A cache line, or one cycle of the banks. */
export interface AccessRow {
  /** Of a cache line, in its tensor. */
  address?: number
  /** Of a cycle: the group of lanes that it serves, and its number among that group's cycles. Both count from 0. */
  transaction?: number
  cycle?: number
  cells: { fromByte: number; bytes: number; lanes: number[] }[]
  /** Where the ECC units start that a store fills only in part. */
  partialBytes: number[]
}

/** The lanes of one instruction, laid on the cache lines or the banks that they touch. */
export interface AccessPicture extends Omit<AccessPattern, 'footprint'>, Omit<Footprint, 'offsets' | 'runs'> {
  rowBytes: number
  /** An ECC unit, or a bank. */
  columnBytes: number
  rows: AccessRow[]
}

interface LaneAddress {
  lane: number
  address: number
}

function lineRows(
  { lineBytes, eccBytes }: WaveFigures,
  lanes: LaneAddress[],
  laneBytes: number,
  isWrite: boolean,
): AccessRow[] {
  const rows = new Map<number, AccessRow>()
  const sorted = lanes.toSorted((a, b) => a.address - b.address)
  for (const [address, sharing] of Map.groupBy(sorted, ({ address }) => address)) {
    for (const [line, bytes] of bytesByUnit([address], laneBytes, lineBytes)) {
      if (!rows.has(line)) rows.set(line, { address: line * lineBytes, cells: [], partialBytes: [] })
      const fromByte = Math.max(0, address - line * lineBytes)
      rows.get(line)!.cells.push({ fromByte, bytes, lanes: sharing.map(({ lane }) => lane) })
    }
  }
  const written = isWrite ? lanes.map(({ address }) => address) : []
  for (const [unit, bytes] of bytesByUnit(written, laneBytes, eccBytes)) {
    const start = unit * eccBytes
    if (bytes < eccBytes) rows.get(Math.floor(start / lineBytes))!.partialBytes.push(start % lineBytes)
  }
  return [...rows.values()]
}

function bankRows(figures: WaveFigures, lanes: LaneAddress[], laneBytes: number): AccessRow[] {
  const { banks, bankBytes } = figures
  const groups = Map.groupBy(lanes, ({ lane }) => Math.floor(lane / lanesPerTransaction(figures, laneBytes)))
  return [...groups].flatMap(([transaction, group]) => {
    const asks = group.flatMap(({ lane, address }) =>
      [...bytesByUnit([address], laneBytes, bankBytes).keys()].map((word) => ({ lane, word })),
    )
    const cycles: AccessRow[] = []
    const servedByBank = new Array<number>(banks).fill(0)
    for (const [word, sharing] of Map.groupBy(asks, ({ word }) => word)) {
      const cycle = servedByBank[word % banks]++
      cycles[cycle] ??= { transaction, cycle, cells: [], partialBytes: [] }
      cycles[cycle].cells.push({
        fromByte: (word % banks) * bankBytes,
        bytes: bankBytes,
        lanes: sharing.map(({ lane }) => lane),
      })
    }
    return cycles
  })
}

export function accessPicture(
  figures: WaveFigures,
  { footprint, ...pattern }: AccessPattern,
  baseAddress: number,
): AccessPicture {
  const { offsets, runs: _runs, ...totals } = footprint
  const lanes = offsets.flatMap((offset, lane) =>
    offset === INACTIVE ? [] : [{ lane, address: baseAddress + offset }],
  )
  const { banks, bankBytes, lineBytes, eccBytes } = figures
  const layout =
    pattern.memory === 'shared'
      ? {
          rowBytes: banks * bankBytes,
          columnBytes: bankBytes,
          rows: bankRows(figures, lanes, totals.laneBytes),
        }
      : {
          rowBytes: lineBytes,
          columnBytes: eccBytes,
          rows: lineRows(figures, lanes, totals.laneBytes, pattern.isWrite),
        }
  return { ...pattern, ...totals, ...layout }
}

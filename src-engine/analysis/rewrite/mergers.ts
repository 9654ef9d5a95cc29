import type { Chip } from '../../chips/schema'
import { ChipCosts } from '../../program/costs'
import type { Instruction } from '../../program/instruction'
import type { Site } from '../../run/steps'
import { edited, isStore } from './edits'
import { joinColumns, joinOperands, joinRows, type Merging } from './merge'
import { isDense } from './regions'

/** One copy for two, at the cost that the chip gives a copy of that shape. */
export function copyMerger(chip: Chip): Merging['merge'] {
  const costs = new ChipCosts(chip)
  const routes = new Map(
    Object.keys(chip.paths)
      .map((key) => key.split('>'))
      .map(([from, to]) => {
        const path = costs.path(from, to)
        return [path.name, path]
      }),
  )
  const lastStrides = new Map<Site, number>()
  return (first, second) => {
    const [a, b] = [first.work!, second.work!]
    const path = routes.get(a.resource.name)
    const joined = joinOperands(a, b, joinRows) ?? joinOperands(a, b, joinColumns)
    if (!path || !joined || a.atomic !== b.atomic || a.bypassesCache !== b.bypassesCache) return undefined
    const { rows, rowBytes, rowStrideBytes } = joined.write!
    if (rows > 1 && rowStrideBytes < rowBytes) return undefined
    const outer = isStore(first) ? joined.write! : joined.read!
    if (outer.rows === 2 && !isDense(outer)) {
      // Any two addresses are one stride apart, even those of a gather. Only a stride that recurs is a pattern.
      const recurs = lastStrides.get(first.site) === outer.rowStrideBytes
      lastStrides.set(first.site, outer.rowStrideBytes)
      if (!recurs) return undefined
    }
    return edited(first, {
      ...path.copy(joined.write!, joined.read!),
      atomic: a.atomic,
      bypassesCache: a.bypassesCache,
    })
  }
}

/** How many steps of how many bytes one instruction can take through operands with gaps. */
export interface Repeating {
  maxRepeat: number
  repeatBytes: number
}

/** One computing instruction for two. Without `repeating`, only where all operands are dense. */
export function computeMerger(repeating?: Repeating): Merging['merge'] {
  return (first: Instruction, second: Instruction) => {
    const [a, b] = [first.work!, second.work!]
    const joined = a.resource === b.resource && a.write && joinOperands(a, b, joinRows)
    if (!joined) return undefined
    const regions = Object.values(joined).filter((region) => region !== undefined)
    const amount = a.amount + b.amount
    const isAllDense = regions.every(isDense)
    const repeats = regions.every(
      ({ rows, rowBytes }) => repeating && rows <= repeating.maxRepeat && rowBytes <= repeating.repeatBytes,
    )
    if (!isAllDense && !repeats) return undefined
    // Dense operands also fill the steps that their parts left half empty.
    const workNs = isAllDense
      ? Math.max(amount / a.resource.peakPerNs, a.workNs, b.workNs)
      : a.workNs + b.workNs
    const penaltyNs = ((a.penaltyNs + b.penaltyNs) * workNs) / (a.workNs + b.workNs)
    return edited(first, { ...joined, amount, workNs, penaltyNs, penalty: a.penalty || b.penalty })
  }
}

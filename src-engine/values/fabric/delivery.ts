import { isFloat, type Dtype } from '../../program/dtypes'
import type { Buffer, Place } from '../../program/fabric/buffers'
import type { CollectiveWork } from '../../program/fabric/host-program'
import type { Move } from '../../program/fabric/plan'
import type { OutputCheck } from '../check'
import { integerRange } from '../rounding'
import type { RankMemory } from './rank-memory'

/** The most that one rounding can lose. */
const UNIT_ROUNDOFF: Partial<Record<Dtype, number>> = { fp16: 2 ** -11, bf16: 2 ** -8, fp32: 2 ** -24 }

interface Expected {
  sums: Float64Array
  magnitudes: Float64Array
  terms: Uint16Array
}

export const emptyCheck = (tensor: string): OutputCheck => ({
  tensor,
  passed: true,
  elements: 0,
  mismatches: 0,
  maxAbsoluteError: 0,
  tolerance: { relative: 0, absolute: 0 },
})

export function noteMismatch(check: OutputCheck, index: number, expected: string, actual: string): void {
  check.passed = false
  check.mismatches++
  check.firstMismatch ??= { index, expected, actual }
}

function wrapped(dtype: Dtype, value: number): number {
  const [low, high] = integerRange(dtype)
  const span = high - low + 1
  return ((((value - low) % span) + span) % span) + low
}

/** What a collective owes each rank, worked out from its definition before its algorithm runs. */
export class Delivery {
  private readonly expected = new Map<number, Expected>()
  private readonly receive: Buffer

  constructor(
    work: CollectiveWork,
    private readonly memory: RankMemory,
    onProgress?: () => void,
  ) {
    const { length, offset } = (this.receive = work.receive!)
    for (const rank of work.ranks) {
      const [sums, magnitudes] = [new Float64Array(length), new Float64Array(length)]
      this.expected.set(rank, { sums, magnitudes, terms: new Uint16Array(length) })
    }
    work.outcome!((to, from) => {
      const { sums, magnitudes, terms } = this.expected.get(to.rank)!
      memory.read(from).forEach((value, index) => {
        const at = to.offset - offset + index
        sums[at] += value
        magnitudes[at] += Math.abs(value)
        terms[at]++
      })
      onProgress?.()
    })
  }

  /** A sum of n floats may be off by n - 1 roundings, in whatever order it was added. Anything else must be equal. */
  checkValues(check: OutputCheck): void {
    const { dtype } = this.receive.allocation
    for (const [rank, { sums, magnitudes, terms }] of this.expected) {
      this.memory.read(this.receive.on(rank)).forEach((actual, index) => {
        if (terms[index] === 0) return
        const expected = isFloat(dtype) ? sums[index] : wrapped(dtype, sums[index])
        const error = Math.abs(actual - expected)
        check.elements++
        if (Number.isFinite(error)) check.maxAbsoluteError = Math.max(check.maxAbsoluteError, error)
        if (
          error <= (terms[index] - 1) * (UNIT_ROUNDOFF[dtype] ?? 0) * magnitudes[index] ||
          actual === expected
        )
          return
        noteMismatch(check, index, String(expected), `${actual} on rank ${rank}`)
      })
    }
  }

  /** Each element that is owed was written once, and no other was. */
  checkCounts(moves: Move[], check: OutputCheck): void {
    const { allocation, offset, length } = this.receive
    const landed = Map.groupBy(
      moves.map(({ to }) => to).filter((to) => to.allocation === allocation),
      ({ rank }: Place) => rank,
    )
    for (const [rank, { terms }] of this.expected) {
      const counts = new Uint32Array(length)
      for (const to of landed.get(rank) ?? [])
        for (
          let at = Math.max(0, to.offset - offset);
          at < Math.min(length, to.offset - offset + to.length);
          at++
        )
          counts[at]++
      counts.forEach((count, index) => {
        check.elements += terms[index]
        if (count !== terms[index])
          noteMismatch(
            check,
            index,
            terms[index] ? 'once' : 'never',
            `written ${count} times on rank ${rank}`,
          )
      })
    }
  }
}

import { InputError } from '../../errors'
import { DTYPE_BYTES, isFloat, type Dtype } from '../../program/dtypes'
import type { Buffer } from '../../program/fabric/buffers'
import type { CollectiveWork } from '../../program/fabric/host-program'
import type { Move } from '../../program/fabric/plan'
import type { OutputCheck } from '../check'
import { integerRange } from '../rounding'
import type { RankMemory } from './rank-memory'

/** The most that one rounding can lose. */
const UNIT_ROUNDOFF: Partial<Record<Dtype, number>> = { fp16: 2 ** -11, bf16: 2 ** -8, fp32: 2 ** -24 }
const MAX_EXPECTED_BYTES = 1 << 28

/** What a collective owes each rank, worked out from its definition before its algorithm runs. Call it afterwards. */
export type Delivery = (moves: Move[], values: OutputCheck, once: OutputCheck) => void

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

/** A sum of n floats may be off by n - 1 roundings, in whatever order it was added. Integers wrap. */
function expectSums(
  { ranks, outcome }: CollectiveWork,
  receive: Buffer,
  memory: RankMemory,
  onProgress?: () => void,
): Delivery {
  const { length, offset } = receive
  const { dtype } = receive.allocation
  const owed = new Map(ranks.map((rank) => [rank, [new Float64Array(length), new Float64Array(length)]]))
  outcome!((to, from) => {
    const [sums, magnitudes] = owed.get(to.rank)!
    memory.read(from).forEach((value, index) => {
      sums[to.offset - offset + index] += value
      magnitudes[to.offset - offset + index] += Math.abs(value)
    })
    onProgress?.()
  })
  const slack = (ranks.length - 1) * (UNIT_ROUNDOFF[dtype] ?? 0)
  return (moves, values, once) => {
    once.elements += moves.length
    for (const [rank, [sums, magnitudes]] of owed) {
      values.elements += length
      memory.read(receive.on(rank)).forEach((actual, index) => {
        const expected = isFloat(dtype) ? sums[index] : wrapped(dtype, sums[index])
        const error = Math.abs(actual - expected)
        if (Number.isFinite(error)) values.maxAbsoluteError = Math.max(values.maxAbsoluteError, error)
        if (!(error <= slack * magnitudes[index]))
          noteMismatch(values, index, String(expected), `${actual} on rank ${rank}`)
      })
      onProgress?.()
    }
  }
}

/** Each element that is owed holds its source's bytes and was written once, and no other was written. */
function expectCopies(
  { ranks, outcome }: CollectiveWork,
  receive: Buffer,
  memory: RankMemory,
  onProgress?: () => void,
): Delivery {
  const { allocation, length, offset } = receive
  const size = DTYPE_BYTES[allocation.dtype]
  const owed = new Map(ranks.map((rank) => [rank, [new Uint8Array(receive.bytes), new Uint8Array(length)]]))
  outcome!((to, from) => {
    const [bytes, times] = owed.get(to.rank)!
    bytes.set(memory.bytes(from), (to.offset - offset) * size)
    times.fill(1, to.offset - offset, to.offset - offset + to.length)
  })
  return (moves, values, once) => {
    const landed = Map.groupBy(
      moves.filter(({ to }) => to.allocation === allocation),
      ({ to }) => to.rank,
    )
    const counts = new Uint16Array(length)
    for (const [rank, [bytes, times]] of owed) {
      counts.fill(0)
      for (const { to } of landed.get(rank) ?? []) {
        const end = Math.min(length, to.offset - offset + to.length)
        for (let at = Math.max(0, to.offset - offset); at < end; at++) counts[at]++
      }
      const actual = memory.bytes(receive.on(rank))
      for (let index = 0; index < length; index++) {
        values.elements += times[index]
        once.elements += times[index]
        if (counts[index] !== times[index])
          noteMismatch(
            once,
            index,
            times[index] ? 'once' : 'never',
            `written ${counts[index]} times on rank ${rank}`,
          )
        for (let at = index * size; times[index] && at < (index + 1) * size; at++) {
          if (actual[at] === bytes[at]) continue
          noteMismatch(values, index, `byte ${bytes[at]}`, `byte ${actual[at]} on rank ${rank}`)
          break
        }
      }
      onProgress?.()
    }
  }
}

/** Undefined for an exchange that promises nothing. */
export function expectDelivery(
  work: CollectiveWork,
  memory: RankMemory,
  onProgress?: () => void,
): Delivery | undefined {
  const { receive, ranks, reduces } = work
  if (!receive) return undefined
  if (ranks.length * (reduces ? 16 * receive.length : receive.bytes + receive.length) > MAX_EXPECTED_BYTES)
    throw new InputError(
      `${ranks.length} ranks receive ${receive.length} elements each, which is too many to check. Choose a smaller shape.`,
    )
  return (reduces ? expectSums : expectCopies)(work, receive, memory, onProgress)
}

import { alignUp, sum } from '../../arithmetic'
import type { ValueMemory } from '../../program/memory'
import type { Tensor } from '../../program/tensors'
import { wholeNumber } from '../ascend/core-base'
import { requireMultiple } from '../common/operation'
import { windowsAlong } from '../common/windows'
import type { CoreBase } from './core-base'
import { family, issueVector, requireArithmetic, requireSpan, type Operand } from './operands'
import { VECTOR_BYTES } from './target'

type Fold = (values: number[]) => number

const largest: Fold = (values) => values.reduce((a, b) => (b > a ? b : a))
const smallest: Fold = (values) => values.reduce((a, b) => (b < a ? b : a))
const POOLS = {
  maxpool: largest,
  minpool: smallest,
  sumpool: sum as Fold,
  avgpool: (values: number[]) => sum(values) / values.length,
}

/** Where an element of the result lies in a source of `h` rows and `w` columns. Rotations are clockwise. */
type Turn = (at: number, h: number, w: number) => number
const TURNS = {
  transpose: (at, h, w) => (at % h) * w + Math.floor(at / h),
  mirror: (at, _, w) => at + w - 1 - 2 * (at % w),
  rotate90: (at, h, w) => (h - 1 - (at % h)) * w + Math.floor(at / h),
  rotate180: (at, h, w) => h * w - 1 - at,
  rotate270: (at, h, w) => (at % h) * w + w - 1 - Math.floor(at / h),
} satisfies Record<string, Turn>

const listOf = <T>(length: number, valueAt: (at: number) => T): T[] =>
  Array.from({ length }, (_, at) => valueAt(at))

function writeIndex(memory: ValueMemory, { space, address }: Tensor, value: number): void {
  memory.write(space, address, 'uint32', value)
}

function fill(k: CoreBase, name: string, dst: Tensor, n: number, value: number, unitBytes: number): void {
  requireSpan(k, name, dst, n, unitBytes)
  issueVector(k, name, {
    cost: 'arithmetic',
    dst: [dst, n],
    sources: [],
    compute: () => listOf(n, () => value),
  })
}

/** The elements of `a` where `mask` is not 0, behind a header of `headerBytes` that counts them. */
function pack(
  k: CoreBase,
  name: string,
  dst: Tensor,
  a: Tensor,
  mask: Tensor,
  n: number,
  headerBytes: number,
): void {
  requireArithmetic(k, name, dst, a, mask)
  if (k.target.is2xx || headerBytes > 0)
    requireMultiple(n * a.elementBytes, VECTOR_BYTES, `A length of ${name} in bytes`)
  const header = headerBytes / dst.elementBytes
  issueVector(k, name, {
    cost: 'rearrange',
    dst: [dst, header + n],
    sources: [
      [a, n],
      [mask, n],
    ],
    compute(values, marks) {
      const kept = values.filter((_, at) => marks[at] !== 0)
      const length = k.target.is2xx ? alignUp(kept.length, VECTOR_BYTES / dst.elementBytes) : kept.length
      return listOf(header + length, (at) => kept[at - header] ?? 0)
    },
    finish(memory, _, marks) {
      if (header > 0) writeIndex(memory, dst, marks.filter((mark) => mark !== 0).length)
    },
  })
}

export const REARRANGING = {
  write_value: (k: CoreBase, dst: Tensor, n: number, value: number) =>
    fill(k, '__bang_write_value', dst, n, value, 64),
  write_zero: (k: CoreBase, dst: Tensor, n: number) => fill(k, '__bang_write_zero', dst, n, 0, VECTOR_BYTES),
  collect: (k: CoreBase, dst: Tensor, a: Tensor, mask: Tensor, n: number) =>
    pack(k, '__bang_collect', dst, a, mask, n, 0),
  select: (k: CoreBase, dst: Tensor, a: Tensor, mask: Tensor, n: number) =>
    pack(k, '__bang_select', dst, a, mask, n, VECTOR_BYTES),

  move(k: CoreBase, dst: Tensor, a: Tensor, bytes: number): void {
    const [result, source] = [dst, a].map((tensor): Operand => [tensor.as('uint8'), bytes])
    requireSpan(k, '__bang_move', ...result)
    issueVector(k, '__bang_move', {
      cost: 'arithmetic',
      dst: result,
      sources: [source],
      compute: (values) => values,
    })
  },

  /** Copies byte i where bit i of the mask is set. */
  maskmove(k: CoreBase, dst: Tensor, a: Tensor, mask: Tensor, bytes: number): void {
    requireMultiple(bytes, k.target.is2xx ? 1024 : 8, 'The size of __bang_maskmove')
    issueVector(k, '__bang_maskmove', {
      cost: 'rearrange',
      dst: [dst.as('uint8'), bytes],
      sources: [
        [a.as('uint8'), bytes],
        [mask.as('uint8'), bytes / 8],
      ],
      compute: (values, bits) =>
        values.map((byte, at) => ((bits[at >> 3] >> (at % 8)) & 1 ? byte : undefined)),
    })
  },

  /** Sums each block of 128 bytes into its first element. The others become 0 on the 2xx, and stay on the 3xx. */
  reduce_sum(k: CoreBase, dst: Tensor, a: Tensor, n: number): void {
    const name = '__bang_reduce_sum'
    requireArithmetic(k, name, dst, a)
    const block = VECTOR_BYTES / a.elementBytes
    requireMultiple(n, block, `The length of ${name}`)
    const rest = k.target.is2xx ? 0 : undefined
    const compute = (values: number[]): (number | undefined)[] =>
      listOf(n, (at) => (at % block === 0 ? sum(values.slice(at, at + block)) : rest))
    issueVector(k, name, { cost: 'reduce', dst: [dst, n], sources: [[a, n]], compute })
  },

  /** Writes the number of elements that are not 0 as a uint32. */
  count(k: CoreBase, dst: Tensor, a: Tensor, n: number): void {
    requireSpan(k, '__bang_count', a, n)
    const compute = (values: number[]): number[] => [values.filter((value) => value !== 0).length]
    issueVector(k, '__bang_count', { cost: 'reduce', dst: [dst.as('uint32'), 1], sources: [[a, n]], compute })
  },

  // Each writes the value, and behind it the index of its first occurrence as a uint32.
  ...family(
    { max: largest, min: smallest, argmax: largest, argmin: smallest },
    (short, fold) => (k: CoreBase, dst: Tensor, a: Tensor, n: number) => {
      const name = `__bang_${short}`
      const isArg = short.startsWith('arg')
      if (isArg) k.target.require3xx(name)
      requireArithmetic(k, name, dst, a)
      requireSpan(k, name, a, n)
      issueVector(k, name, {
        cost: 'reduce',
        dst: [dst, k.target.is2xx ? VECTOR_BYTES / dst.elementBytes : 1 + 4 / dst.elementBytes],
        sources: [[a, n]],
        apart: !isArg,
        compute: (values) => [fold(values)],
        finish: (memory, values) => writeIndex(memory, dst.at(1), values.indexOf(fold(values))),
      })
    },
  ),

  ...family(TURNS, (short, sourceOf: Turn) => (k: CoreBase, dst: Tensor, a: Tensor, h: number, w: number) => {
    const name = `__bang_${short}`
    for (const side of [h, w]) requireSpan(k, name, a, side, 64)
    const compute = (values: number[]): number[] => listOf(h * w, (at) => values[sourceOf(at, h, w)])
    issueVector(k, name, {
      cost: 'rearrange',
      dst: [dst, h * w],
      sources: [[a, h * w]],
      apart: true,
      compute,
    })
  }),

  /** Maps are HWC. */
  pad(
    k: CoreBase,
    dst: Tensor,
    a: Tensor,
    c: number,
    h: number,
    w: number,
    top: number,
    bottom: number,
    left: number,
    right: number,
  ): void {
    for (const side of [top, bottom, left, right]) wholeNumber(side, 'A padding')
    for (const pixels of [w, left, right]) requireSpan(k, '__bang_pad', a, pixels * c)
    const row = (left + w + right) * c
    const length = (top + h + bottom) * row
    const compute = (values: number[]): number[] =>
      listOf(length, (at) => {
        const [y, x] = [Math.floor(at / row) - top, (at % row) - left * c]
        return y >= 0 && y < h && x >= 0 && x < w * c ? values[y * w * c + x] : 0
      })
    issueVector(k, '__bang_pad', {
      cost: 'rearrange',
      dst: [dst, length],
      sources: [[a, h * w * c]],
      apart: true,
      compute,
    })
  },

  ...family(
    POOLS,
    (short, fold) =>
      (
        k: CoreBase,
        dst: Tensor,
        a: Tensor,
        c: number,
        h: number,
        w: number,
        kh: number,
        kw: number,
        sw: number = kw,
        sh: number = kh,
      ) => {
        const name = `__bang_${short}`
        requireArithmetic(k, name, dst, a)
        requireSpan(k, name, a, c)
        for (const side of [kh, kw, sw, sh]) wholeNumber(side, 'A window or a stride', 1)
        const outW = windowsAlong(w, kw, sw)
        const length = windowsAlong(h, kh, sh) * outW * c
        const compute = (values: number[]): number[] =>
          listOf(length, (at) => {
            const pixel = Math.floor(at / c)
            const corner = Math.floor(pixel / outW) * sh * w + (pixel % outW) * sw
            return fold(
              listOf(
                kh * kw,
                (tap) => values[(corner + Math.floor(tap / kw) * w + (tap % kw)) * c + (at % c)],
              ),
            )
          })
        issueVector(k, name, {
          cost: 'arithmetic',
          dst: [dst, length],
          sources: [[a, h * w * c]],
          elements: length * kh * kw,
          apart: true,
          compute,
        })
      },
  ),
}

import type { Chip } from '../../chips/schema'
import type { ProfileRequest } from '../../profiling/profile'
import { named } from './ascend-operands'
import type { OperatorModel } from './model'
import { elementsOf } from './operator'

type Choose<Sizes> = (sizes: Sizes & { dtype: string }, chip: Chip) => ProfileRequest | undefined

/** For a kernel over the tensors x, y and z. It covers operands of one size, and a scalar if `takesScalar` is set. */
export function addModel(
  choose: Choose<{ n: number; isScalar: boolean }>,
  takesScalar = false,
): OperatorModel {
  return {
    types: named(`Add TensorAdd ${takesScalar ? 'Adds' : ''}`),
    plan({ inputs, outputs: [z] }, { chip }) {
      const n = z ? elementsOf(z) : 0
      const [x, y] = inputs.filter((input) => elementsOf(input) === n)
      const isCovered = y || (takesScalar && inputs.every((input) => input === x || elementsOf(input) === 1))
      const request = x && isCovered ? choose({ n, isScalar: !y, dtype: x.dtype }, chip) : undefined
      return request && { request, reads: { x, ...(y && { y }) }, writes: { z } }
    },
  }
}

/** For a kernel over the tensors a, b and c. Batches count as more rows, and transposes and layouts cost nothing. */
export function matmulModel(choose: Choose<{ m: number; n: number; k: number }>): OperatorModel {
  return {
    types: named('MatMul BatchMatMul'),
    plan({ inputs: [a, b], outputs: [c] }, { chip }) {
      if (!a || !b || !c || c.shape.length < 2) return undefined
      const isBlocked = c.format === 'FRACTAL_NZ' && c.shape.length >= 4
      const n = c.shape.at(-1)! * (isBlocked ? c.shape.at(-4)! : 1)
      const m = elementsOf(c) / n
      const k = elementsOf(a) / m
      const isWhole = Number.isInteger(k) && a.shape.length >= c.shape.length
      const request = isWhole ? choose({ m, n, k, dtype: a.dtype }, chip) : undefined
      return request && { request, reads: { a, b }, writes: { c } }
    },
  }
}

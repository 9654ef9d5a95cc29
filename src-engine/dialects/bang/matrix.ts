import { ceilDiv } from '../../arithmetic'
import { InputError } from '../../errors'
import { isFloat } from '../../program/dtypes'
import type { ValueMemory } from '../../program/memory'
import { Tensor } from '../../program/tensors'
import { wholeNumber } from '../ascend/core-base'
import { computeWork, requireMultiple } from '../common/operation'
import { windowsAlong } from '../common/windows'
import type { CoreBase } from './core-base'
import { issueVector, nramRegion, requireApart, store, tensorIn, valuesOf, type Operand } from './operands'
import { MATRIX_SIDE } from './target'

const MAX_STRIDE = 1023

interface Convolution {
  dst: Tensor
  src: Tensor
  kernel: Tensor
  /** A bias, one for each output channel; or with `isPartial`, one for each result. */
  addend?: Tensor
  isPartial?: boolean
  /** ci, h, w, kh, kw, sw, sh, co; the position, for integer inputs; then in_dw, in_dh, out_dw, out_dh. */
  numbers: number[]
}

function convolve(
  k: CoreBase,
  name: string,
  { dst, src, kernel, addend, isPartial, numbers }: Convolution,
): void {
  const { target } = k
  const [ci, h, w, kh, kw, sw, sh, co] = Array.from({ length: 8 }, (_, at) =>
    wholeNumber(numbers[at], `A size of ${name}`, 1),
  )
  const isInteger = !isFloat(tensorIn('NRAM', src, name).dtype)
  if (!isInteger) target.require3xx(`${name} on ${src.dtype}`)
  const position = isInteger ? wholeNumber(numbers[8] ?? 0, 'The position', -127, 127) : 0
  const [dw = 1, dh = 1, outDw = 1, outDh = 1] = numbers.slice(isInteger ? 9 : 8)
  for (const step of [sw, sh, dw, dh, outDw, outDh])
    wholeNumber(step, 'A stride or a dilation', 1, MAX_STRIDE)
  requireMultiple(tensorIn('WRAM', kernel, name).address, 32, `The WRAM address of ${name}`)
  if (target.is2xx) {
    requireMultiple(co, MATRIX_SIDE, `The number of output channels of ${name}`)
    requireMultiple(ci * src.elementBytes, 64, `The size of the input channels of ${name}`)
  }
  const [outH, outW] = [windowsAlong(h, kh, sh, dh), windowsAlong(w, kw, sw, dw)]
  const spreadW = (outW - 1) * outDw + 1
  const length = ((outH - 1) * outDh + 1) * spreadW * co
  const sources: Operand[] = [[src, h * w * ci]]
  if (addend) sources.push([addend, isPartial ? length : co])
  const [write, ...reads] = [[dst, length] as Operand, ...sources].map((operand) =>
    nramRegion(k, name, operand),
  )
  requireApart(name, write, reads[0])
  const depth = kh * kw * ci

  function apply(memory: ValueMemory): void {
    const [image, addends] = sources.map((source) => valuesOf(memory, source))
    const weights = valuesOf(memory, [kernel, co * depth])
    const results: number[] = []
    for (let pixel = 0; pixel < outH * outW; pixel++) {
      const [y, x] = [Math.floor(pixel / outW), pixel % outW]
      for (let channel = 0; channel < co; channel++) {
        let total = 0
        for (let tap = 0; tap < kh * kw; tap++) {
          const from = ((y * sh + Math.floor(tap / kw) * dh) * w + x * sw + (tap % kw) * dw) * ci
          for (let at = 0; at < ci; at++) total += image[from + at] * weights[channel * depth + tap * ci + at]
        }
        const place = (y * outDh * spreadW + x * outDw) * co + channel
        results[place] = total * 2 ** position + (addends?.[isPartial ? place : channel] ?? 0)
      }
    }
    store(k, memory, dst, results)
  }

  const { dtype } = kernel.elementBytes > src.elementBytes ? kernel : src
  const cost = target.costs.operation('matrix', 'conv', dtype, 2 * MATRIX_SIDE ** 2)
  const steps = outH * outW * kh * kw * ceilDiv(ci, MATRIX_SIDE) * ceilDiv(co, MATRIX_SIDE)
  const work = computeWork(cost, 2 * outH * outW * co * depth, steps)
  k.issue({
    name,
    pipe: cost.pipe,
    work,
    writes: [write],
    reads: [...reads, kernel.region(co * depth)],
    apply,
  })
}

function split(rest: (Tensor | number)[]): [Tensor[], number[]] {
  return [rest.filter((one) => one instanceof Tensor), rest.filter((one) => typeof one === 'number')]
}

export const MATRIX = {
  /** `[bias,] ci, h, w, kh, kw, sw, sh, co[, position][, in_dw, in_dh[, out_dw, out_dh]]`. Maps are HWC, the kernel [co, kh, kw, ci]. */
  conv(k: CoreBase, dst: Tensor, src: Tensor, kernel: Tensor, ...rest: (Tensor | number)[]): void {
    const [[addend], numbers] = split(rest)
    convolve(k, '__bang_conv', { dst, src, kernel, addend, numbers })
  },

  conv_partial(
    k: CoreBase,
    dst: Tensor,
    src: Tensor,
    kernel: Tensor,
    addend: Tensor,
    ...numbers: number[]
  ): void {
    convolve(k, '__bang_conv_partial', { dst, src, kernel, addend, isPartial: true, numbers })
  },

  /** `[bias,] filter, height, width, position`: one vector of `width` times a filter of `height` rows. */
  mlp(k: CoreBase, dst: Tensor, src: Tensor, ...rest: (Tensor | number)[]): void {
    const [tensors, [height, width, position]] = split(rest)
    if (isFloat(tensorIn('NRAM', src, '__bang_mlp').dtype))
      throw new InputError('__bang_mlp takes integer inputs.')
    const numbers = [width, 1, 1, 1, 1, 1, 1, height, position]
    convolve(k, '__bang_mlp', { dst, src, kernel: tensors.pop()!, addend: tensors[0], numbers })
  },

  /** The layout of WRAM is not published, so weights keep their order and this costs only its time. */
  reshape_filter(k: CoreBase, dst: Tensor, a: Tensor, n: number, h: number, w: number, c: number): void {
    requireMultiple(n, MATRIX_SIDE, 'The number of filters of __bang_reshape_filter')
    const length = n * h * w * c
    issueVector(k, '__bang_reshape_filter', {
      cost: 'rearrange',
      dst: [dst, length],
      sources: [[a, length]],
      compute: (values) => values,
    })
  },
}

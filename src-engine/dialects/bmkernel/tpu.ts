import { sum } from '../../arithmetic'
import { InputError } from '../../errors'
import { requireMultiple } from '../common/operation'
import type { Step } from '../common/sequencer'
import { requireShape } from '../common/shapes'
import { ElementwiseCalls } from './elementwise-calls'
import { constantOf, Integers, shiftedRight, shiftWidth, type Optional } from './integers'
import { localTensor, type LocalTensor } from './layout'
import { Windows, type Geometry } from './windows'

type Maps = Record<'ofmap' | 'ifmap', LocalTensor>
type Pooling = Maps & Geometry & { kh: number; kw: number }
type Convolution = Maps &
  Geometry & { weight: LocalTensor; bias?: Optional; relu_enable?: boolean; rshift_width?: number }

interface MatrixProduct extends Record<'res' | 'left' | 'right', LocalTensor> {
  bias?: Optional
  lshift_width?: number
  rshift_width?: number
  res_is_int8?: boolean
  ctrls?: 'CTRL_NULL' | 'CTRL_RELU' | 'CTRL_RA'
}

function refuseFields(name: string, given: object, fields: RegExp): void {
  const field = Object.keys(given).find((key) => fields.test(key))
  if (field) throw new InputError(`${name} has no field ${field}.`)
}

/** The whole chip, as a kernel sees it. */
export class Tpu extends ElementwiseCalls {
  /** The weights have the shape (Cin, Cout, kh, kw), and are stored like (1, Cout, kh kw, Cin). */
  tpu_conv(p: Convolution): Step {
    const { shape, strides } = localTensor(p.weight, 'weight')
    const [inputs, , kh, kw] = shape
    const expected = [1, inputs * kh * kw, inputs * kw, inputs]
    if (String(strides) !== String(expected))
      throw new InputError(`The weights of tpu_conv need the strides (${expected}), not (${strides}).`)
    return this.convolve('tpu_conv', p, false)
  }

  /** No gain is published, so it costs what a convolution does. */
  tpu_winograd(p: Convolution): Step {
    refuseFields('tpu_winograd', p, /^(ins|stride|dilation)_/)
    const { shape } = localTensor(p.weight, 'weight')
    requireShape('The weight of tpu_winograd', shape, [shape[0], shape[1], 3, 3])
    return this.convolve('tpu_winograd', p, false)
  }

  /** The weights have the shape (1, C, kh, kw). */
  tpu_depthwise(p: Omit<Convolution, 'relu_enable'>): Step {
    refuseFields('tpu_depthwise', p, /^(dilation|relu)_/)
    return this.convolve('tpu_depthwise', p, true)
  }

  tpu_max_pooling(p: Pooling): Step {
    refuseFields('tpu_max_pooling', p, /^(ins|dilation)_/)
    return this.pool('tpu_max_pooling', p, (window) => Math.max(...window))
  }

  /** Nothing is divided: the sum is multiplied by the constant, and shifted. */
  tpu_avg_pooling(p: Pooling & { avg_pooling_const: number; rshift_width?: number }): Step {
    refuseFields('tpu_avg_pooling', p, /^dilation_/)
    const [factor, right] = [constantOf(p.avg_pooling_const, false, 8), shiftWidth(p.rshift_width)]
    return this.pool('tpu_avg_pooling', p, (window) => shiftedRight(sum(window) * factor, right))
  }

  /** With CTRL_RA or a 16-bit result, `res` has twice the rows: the low halves, then the high ones. */
  tpu_matrix_mac(p: MatrixProduct): Step {
    const { ctrls = 'CTRL_NULL', res_is_int8 } = p
    if (!['CTRL_NULL', 'CTRL_RELU', 'CTRL_RA'].includes(ctrls))
      throw new InputError(`tpu_matrix_mac takes one of CTRL_NULL, CTRL_RELU and CTRL_RA, not ${ctrls}.`)
    const [res, left, right] = (['res', 'left', 'right'] as const).map((name) => this.aligned(p[name], name))
    if (![res, left, right].every(({ columns }) => columns))
      throw new InputError('tpu_matrix_mac takes matrices.')
    const [[rows, depth], [, columns]] = [left.logicalShape, right.logicalShape]
    const adds = ctrls === 'CTRL_RA'
    const old = adds || !res_is_int8 ? Integers.stacked('res', res, rows) : undefined
    const result = res_is_int8 ? new Integers('res', old?.low ?? res) : old!
    const bias = p.bias ? [Integers.stacked('bias', p.bias, 1)] : []
    requireShape('right', right.logicalShape, [depth, columns, 1, 1])
    requireShape('res', result.low.logicalShape, [rows, columns, 1, 1])
    for (const { low } of bias) requireShape('Each half of bias', low.logicalShape, [1, columns, 1, 1])
    const [leftShift, rightShift] = [p.lshift_width, p.rshift_width].map(shiftWidth)

    function compute(a: number[], b: number[], ...addends: number[][]): number[] {
      return Array.from({ length: rows * columns }, (_, at) => {
        const [row, column] = [Math.floor(at / columns), at % columns]
        let total = (bias[0] ? addends[0][column] : 0) + (adds ? addends.at(-1)![at] * 2 ** leftShift : 0)
        for (let step = 0; step < depth; step++) total += a[row * depth + step] * b[step * columns + column]
        return shiftedRight(ctrls === 'CTRL_RELU' ? Math.max(0, total) : total, rightShift)
      })
    }

    const inputs = [
      new Integers('left', left),
      new Integers('right', right),
      ...bias,
      ...(adds ? [old!] : []),
    ]
    return this.compute('tpu_matrix_mac', {
      result,
      inputs,
      shape: result.low.shape,
      depth,
      multiplies: true,
      compute,
    })
  }

  /** Each tensor is (256, 16, 1, 16), and is taken as a matrix of 256 rows and columns. */
  tpu_matrix_mac_2(p: Record<'res' | 'left' | 'right', LocalTensor>): Step {
    const [res, left, right] = (['res', 'left', 'right'] as const).map((name) => {
      requireShape(name, localTensor(p[name], name).shape, [256, 16, 1, 16])
      return this.tl_prealloc_align(p[name].address, [256, 256], p[name].fmt)
    })
    return this.tpu_matrix_mac({ res, left, right, res_is_int8: true })
  }

  private aligned(tensor: LocalTensor, name: string): LocalTensor {
    if (!localTensor(tensor, name).aligned)
      throw new InputError(`${name} must be aligned: allocate it with CTRL_AL.`)
    requireMultiple(tensor.address, this.chip_info.eu_num, `The address of ${name}`)
    return tensor
  }

  private windowsOf(p: Maps & Geometry, channels: number, kh: number, kw: number): Windows {
    const windows = new Windows(this.aligned(p.ifmap, 'ifmap').shape, channels, kh, kw, p)
    requireShape('ofmap', this.aligned(p.ofmap, 'ofmap').shape, windows.shape)
    return windows
  }

  private pool(name: string, p: Pooling, fold: (window: number[]) => number): Step {
    const windows = this.windowsOf(p, localTensor(p.ifmap, 'ifmap').shape[1], p.kh, p.kw)
    return this.compute(name, {
      result: new Integers('ofmap', p.ofmap),
      inputs: [new Integers('ifmap', p.ifmap)],
      shape: windows.shape,
      depth: p.kh * p.kw,
      compute: (values) => windows.map(values, (channel, windowIn) => fold(windowIn(channel))),
    })
  }

  private convolve(name: string, p: Convolution, isDepthwise: boolean): Step {
    const [, outputs, kh, kw] = localTensor(p.weight, 'weight').shape
    const windows = this.windowsOf(p, outputs, kh, kw)
    const [, channels] = p.ifmap.shape
    const depth = isDepthwise ? 1 : channels
    requireShape('weight', p.weight.shape, [depth, isDepthwise ? channels : outputs, kh, kw])
    const bias = p.bias ? [Integers.stacked('bias', p.bias, 1)] : []
    if (p.bias?.aligned) throw new InputError('bias must be unaligned: allocate it with CTRL_NULL.')
    if (p.bias) requireShape('bias', p.bias.shape, [2, outputs, 1, 1])
    const right = shiftWidth(p.rshift_width)
    const compute = (values: number[], weights: number[], biases?: number[]): number[] =>
      windows.map(values, (output, windowIn) => {
        let total = biases?.[output] ?? 0
        for (let input = 0; input < depth; input++) {
          const first = (input * outputs + output) * kh * kw
          windowIn(isDepthwise ? output : input).forEach(
            (value, tap) => (total += value * weights[first + tap]),
          )
        }
        return shiftedRight(p.relu_enable ? Math.max(0, total) : total, right)
      })
    return this.compute(name, {
      result: new Integers('ofmap', p.ofmap),
      inputs: [new Integers('ifmap', p.ifmap), new Integers('weight', p.weight), ...bias],
      shape: windows.shape,
      depth: depth * kh * kw,
      multiplies: true,
      compute,
    })
  }
}

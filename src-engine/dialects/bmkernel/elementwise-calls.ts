import { ceilDiv } from '../../arithmetic'
import { InputError } from '../../errors'
import { computeWork } from '../common/operation'
import type { Step } from '../common/sequencer'
import { elementsOf, indexOf, requireShape, type Dim4 } from '../common/shapes'
import { DmaCalls } from './dma-calls'
import { constantOf, Integers, shiftedRight, shiftWidth, type Optional } from './integers'
import { localTensor, type LocalTensor } from './layout'

type Narrow<Name extends string> = Record<Name, LocalTensor>
type Wide<Name extends string> = Narrow<`${Name}_low` | `${Name}_high`>
/** Without `res_high` the result has 8 bits. */
type Result = { res_low: LocalTensor; res_high?: Optional }
type Constant = { b: number; b_is_signed?: boolean }
type Shifts = { rshift_width?: number; lshift_width?: number }
type Accumulator = Wide<'res'> & Shifts & { res_is_int8?: boolean }
type Input = Integers | { value: number; isSigned: boolean }

export interface Computation {
  result: Integers
  inputs: Integers[]
  /** By default the result is unsigned exactly when all inputs are. */
  isSigned?: boolean
  /** The shape that the lanes go through, and how many steps each of its elements takes. */
  shape: Dim4
  depth?: number
  multiplies?: boolean
  compute(...inputs: number[][]): number[]
}

const one = (name: string, tensor: LocalTensor): Integers => new Integers(name, tensor)
const resultOf = (p: Result): Integers => new Integers('res', p.res_low, p.res_high)
const wideA = (p: Wide<'a'>): Integers => Integers.wide('a', p.a_low, p.a_high)
const wideB = (p: Wide<'b'>): Integers => Integers.wide('b', p.b_low, p.b_high)
const constant = ({ b, b_is_signed }: Constant, bits: number): Input => ({
  value: constantOf(b, b_is_signed, bits),
  isSigned: Boolean(b_is_signed),
})

/** Each call takes the guide's parameter struct. Inputs widen; the result is shifted, and then saturated. */
export class ElementwiseCalls extends DmaCalls {
  tpu_mul(p: Result & Narrow<'a' | 'b'> & Shifts): Step {
    return this.multiply('tpu_mul', p, one('b', p.b))
  }

  tpu_mul_const(p: Result & Narrow<'a'> & Constant & Shifts): Step {
    return this.multiply('tpu_mul_const', p, constant(p, 8))
  }

  tpu_mac(p: Accumulator & Narrow<'a' | 'b'>): Step {
    return this.accumulate('tpu_mac', p, one('b', p.b))
  }

  tpu_mac_const(p: Accumulator & Narrow<'a'> & Constant): Step {
    return this.accumulate('tpu_mac_const', p, constant(p, 8))
  }

  tpu_add(p: Result & Wide<'a' | 'b'>): Step {
    return this.map('tpu_add', resultOf(p), [wideA(p), wideB(p)], (a, b) => a + b)
  }

  tpu_add_const(p: Result & Wide<'a'> & Constant): Step {
    return this.map('tpu_add_const', resultOf(p), [wideA(p), constant(p, 16)], (a, b) => a + b)
  }

  tpu_sub(p: Result & Wide<'a' | 'b'>): Step {
    return this.map('tpu_sub', resultOf(p), [wideA(p), wideB(p)], (a, b) => a - b, true)
  }

  tpu_max(p: Narrow<'max' | 'a' | 'b'>): Step {
    return this.pick('tpu_max', one('max', p.max), one('a', p.a), one('b', p.b), Math.max)
  }

  tpu_min(p: Narrow<'min' | 'a' | 'b'>): Step {
    return this.pick('tpu_min', one('min', p.min), one('a', p.a), one('b', p.b), Math.min)
  }

  tpu_min_const(p: Narrow<'min' | 'a'> & Constant): Step {
    return this.pick('tpu_min_const', one('min', p.min), one('a', p.a), constant(p, 8), Math.min)
  }

  /** Negative `bits` shift left. */
  tpu_arith_shift(p: Wide<'res' | 'a'> & Narrow<'bits'>): Step {
    const inputs = [wideA(p), one('bits', p.bits)]
    if (!inputs.every(({ isSigned }) => isSigned))
      throw new InputError('tpu_arith_shift takes signed operands.')
    return this.map('tpu_arith_shift', Integers.wide('res', p.res_low, p.res_high), inputs, (a, bits) => {
      if (Math.abs(bits) > 16) throw new InputError(`tpu_arith_shift shifts by -16 to 16 bits, not ${bits}.`)
      return shiftedRight(a, bits)
    })
  }

  tpu_and_int8 = this.bitwise8('tpu_and_int8', (a, b) => a & b)
  tpu_or_int8 = this.bitwise8('tpu_or_int8', (a, b) => a | b)
  tpu_xor_int8 = this.bitwise8('tpu_xor_int8', (a, b) => a ^ b)
  tpu_and_int16 = this.bitwise16('tpu_and_int16', (a, b) => a & b)
  tpu_or_int16 = this.bitwise16('tpu_or_int16', (a, b) => a | b)
  tpu_xor_int16 = this.bitwise16('tpu_xor_int16', (a, b) => a ^ b)

  tpu_copy(p: Narrow<'dst' | 'src'>): Step {
    return this.map('tpu_copy', one('dst', p.dst), [one('src', p.src)], (a) => a)
  }

  tpu_copy_with_stride(p: Narrow<'dst' | 'src'> & Record<'dst_stride' | 'src_stride', Dim4>): Step {
    const dst = localTensor(p.dst, 'dst').view(p.dst.shape, p.dst_stride)
    return this.tpu_copy({ dst, src: localTensor(p.src, 'src').view(p.src.shape, p.src_stride) })
  }

  tpu_relu(p: Narrow<'ofmap' | 'ifmap'>): Step {
    return this.map('tpu_relu', one('ofmap', p.ofmap), [one('ifmap', p.ifmap)], (a) => Math.max(0, a))
  }

  /** Sums each channel. A `res` of two batches gets 16 bits. */
  tpu_mdsum({ res, input }: Narrow<'res' | 'input'>): Step {
    const result = res?.shape?.[0] === 2 ? Integers.stacked('res', res, 1) : one('res', res)
    const { shape, isSigned } = localTensor(input, 'input')
    requireShape('The result of tpu_mdsum', result.low.shape, [1, shape[1], 1, 1])
    if (result.isSigned !== isSigned)
      throw new InputError('The operands of tpu_mdsum must be all signed or all unsigned.')
    const compute = (values: number[]): number[] => {
      const sums = new Array<number>(shape[1]).fill(0)
      values.forEach((value, at) => (sums[indexOf(at, shape)[1]] += value))
      return sums
    }
    return this.compute('tpu_mdsum', { result, inputs: [one('input', input)], shape, compute })
  }

  /** Each slice has its own table of 256 entries. A signed input counts by its bits. */
  tpu_lut({ ofmap, ifmap, table }: Narrow<'ofmap' | 'ifmap' | 'table'>): Step {
    const [result, ...inputs] = [one('ofmap', ofmap), one('ifmap', ifmap), one('table', table)]
    const { shape } = ifmap
    requireShape('The result of tpu_lut', ofmap.shape, shape)
    requireShape('The table of tpu_lut', table.shape, [1, this.chip_info.npu_num, 16, 16])
    const compute = (values: number[], entries: number[]): number[] =>
      values.map((value, at) => entries[256 * ifmap.sliceOf(indexOf(at, shape)[1]) + (value & 255)])
    return this.compute('tpu_lut', { result, inputs, isSigned: table.isSigned, shape, compute })
  }

  protected compute(name: string, computation: Computation): Step {
    const { result, inputs, shape, depth = 1, multiplies } = computation
    const { isSigned = inputs.some((input) => input.isSigned) } = computation
    const { npu_num: slices, eu_num: units } = this.chip_info
    const [n, c, h, w] = shape
    const isWide = [result, ...inputs].some(({ high }) => high)
    const cost = multiplies
      ? this.costs.operation('matrix', 'mac', 'int8', 2 * slices * units)
      : this.costs.operation('vector', 'arithmetic', isWide ? 'int16' : 'int8', slices * units)
    const steps = n * ceilDiv(c, slices) * ceilDiv(h * w, units) * depth
    const work = computeWork(cost, elementsOf(shape) * depth * (multiplies ? 2 : 1), steps)
    const reads = inputs.flatMap(({ regions }) => regions)
    return this.issue(name, cost.pipe, work, result.regions, reads, (memory) =>
      result.writeSaturated(
        memory,
        computation.compute(...inputs.map((input) => input.read(memory))),
        isSigned,
      ),
    )
  }

  private map(
    name: string,
    result: Integers,
    given: Input[],
    fn: (...values: number[]) => number,
    isSigned = given.some((input) => input.isSigned),
  ): Step {
    const inputs = given.filter((input) => input instanceof Integers)
    const constants = given.flatMap((input) => (input instanceof Integers ? [] : [input.value]))
    for (const { low } of inputs)
      requireShape(`Each operand of ${name}`, low.logicalShape, result.low.logicalShape)
    const compute = (...columns: number[][]): number[] =>
      columns[0].map((_, at) => fn(...columns.map((column) => column[at]), ...constants))
    return this.compute(name, { result, inputs, isSigned, shape: result.low.shape, compute })
  }

  private multiply(name: string, p: Result & Narrow<'a'> & Shifts, b: Input): Step {
    const right = shiftWidth(p.rshift_width)
    return this.map(name, resultOf(p), [one('a', p.a), b], (x, y) => shiftedRight(x * y, right))
  }

  private accumulate(name: string, p: Accumulator & Narrow<'a'>, b: Input): Step {
    const [left, right] = [p.lshift_width, p.rshift_width].map(shiftWidth)
    const old = Integers.wide('res', p.res_low, p.res_high)
    const result = p.res_is_int8 ? one('res', p.res_low) : old
    return this.map(name, result, [old, one('a', p.a), b], (sum, x, y) =>
      shiftedRight(x * y + sum * 2 ** left, right),
    )
  }

  private pick(
    name: string,
    result: Integers,
    a: Integers,
    b: Input,
    fn: (a: number, b: number) => number,
  ): Step {
    if (a.isSigned !== b.isSigned)
      throw new InputError(`The operands of ${name} must be both signed or both unsigned.`)
    return this.map(name, result, [a, b], fn)
  }

  private bitwise8(name: string, fn: (a: number, b: number) => number) {
    return (p: Narrow<'res' | 'a' | 'b'>): Step =>
      this.map(name, one('res', p.res), [one('a', p.a), one('b', p.b)], (a, b) => fn(a, b) & 0xff, false)
  }

  private bitwise16(name: string, fn: (a: number, b: number) => number) {
    return (p: Wide<'res' | 'a' | 'b'>): Step =>
      this.map(
        name,
        Integers.wide('res', p.res_low, p.res_high),
        [wideA(p), wideB(p)],
        (a, b) => fn(a, b) & 0xffff,
        false,
      )
  }
}

import { ceilDiv, clamp, seededRandom } from '../../arithmetic'
import { InputError } from '../../errors'
import { isFloat, type Dtype } from '../../program/dtypes'
import type { ValueMemory } from '../../program/memory'
import type { Tensor } from '../../program/tensors'
import { integerRange, roundHalfAway, roundHalfEven } from '../../values/rounding'
import { wholeNumber } from '../ascend/core-base'
import { computeWork, requireMultiple, rowAddresses } from '../common/operation'
import { segmentsOf } from './copy-calls'
import type { CoreBase } from './core-base'
import { LARGEST, nramRegion, requireApart, saturated, tensorIn } from './operands'
import { issueScalar } from './scalar'
import { VECTOR_BYTES } from './target'

const TYPES = {
  half: 'fp16',
  float: 'fp32',
  int8: 'int8',
  uchar: 'uint8',
  int16: 'int16',
  int32: 'int32',
} as const
const ROUNDINGS = {
  tz: Math.trunc,
  oz: (value: number) => Math.sign(value) * Math.ceil(Math.abs(value)),
  up: Math.ceil,
  dn: Math.floor,
  rd: roundHalfAway,
  rn: roundHalfEven,
  rm: (value: number) => Math.floor(value + 0.5),
  sr: (value: number, random: () => number) => Math.floor(value + random()),
}
/** The bits of the fraction, and the lowest exponent. */
const FORMATS: Partial<Record<Dtype, [number, number]>> = { fp16: [10, -14], fp32: [23, -126] }

type TypeName = keyof typeof TYPES
type Rounding = keyof typeof ROUNDINGS
type ConversionName = `${TypeName}2${TypeName}${'' | `_${Rounding}`}`

interface Conversion {
  from: Dtype
  to: Dtype
  rounding: Rounding | undefined
}

function convert(value: number, { to, rounding = 'rn' }: Conversion, random: () => number): number {
  const round = (exact: number): number => ROUNDINGS[rounding](exact, random)
  const format = FORMATS[to]
  if (!format) return Number.isNaN(value) ? integerRange(to)[1] : clamp(round(value), ...integerRange(to))
  if (value === 0 || !Number.isFinite(value)) return value
  const step = 2 ** (Math.max(Math.floor(Math.log2(Math.abs(value))), format[1]) - format[0])
  const rounded = round(value / step) * step
  const staysFinite = rounding === 'tz' || rounding === (value > 0 ? 'dn' : 'up')
  return staysFinite ? clamp(rounded, -LARGEST[to]!, LARGEST[to]!) : rounded
}

function check(
  k: CoreBase,
  name: string,
  { from, to, rounding }: Conversion,
  dst: Tensor,
  src: Tensor,
): void {
  if (rounding === 'rn' || rounding === 'rm') k.target.require3xx(name)
  if (src?.dtype !== from || dst?.dtype !== to)
    throw new InputError(`${name} converts ${from} to ${to}, not ${src?.dtype} to ${dst?.dtype}.`)
}

/** Between an integer and a float, `more` starts with the position: real = integer x 2^position. */
function vectorConversion(name: string, conversion: Conversion) {
  const { from, to } = conversion
  return (k: CoreBase, dst: Tensor, src: Tensor, n: number, ...more: number[]): void => {
    check(k, name, conversion, tensorIn('NRAM', dst, name), tensorIn('NRAM', src, name))
    const position =
      isFloat(from) === isFloat(to) ? 0 : wholeNumber(more.shift() ?? 0, 'The position', -127, 127)
    if (more.length !== 0 && more.length !== 3)
      throw new InputError(`The strided form of ${name} adds dst_stride, src_stride and segnum.`)
    const narrow = Math.min(dst.elementBytes, src.elementBytes)
    if (k.target.is2xx) requireMultiple(n, narrow === 1 ? 128 : 64, `The length of ${name}`)
    const [write, read] = [dst, src].map((tensor, side) =>
      segmentsOf(tensor, nramRegion(k, name, [tensor, n]).bytes, [more[side], more[2]]),
    )
    if (dst.elementBytes > src.elementBytes) requireApart(name, write, read)
    const wide = dst.elementBytes > narrow ? dst : src
    const perStep = VECTOR_BYTES / wide.elementBytes
    const cost = k.target.costs.operation('vector', 'convert', wide.dtype, perStep)
    const scale = 2 ** (isFloat(to) ? position : -position)
    const apply = (memory: ValueMemory): void => {
      const random = seededRandom(src.address)
      const targets = rowAddresses(write)
      rowAddresses(read).forEach((row, segment) => {
        for (let at = 0; at < n; at++) {
          const value = convert(
            memory.read(src.space, row + at * src.elementBytes, from) * scale,
            conversion,
            random,
          )
          memory.write(dst.space, targets[segment] + at * dst.elementBytes, to, saturated(k, to, value))
        }
      })
    }
    const work = computeWork(cost, n * write.rows, ceilDiv(n, perStep) * write.rows)
    k.issue({ name, pipe: more.length > 0 ? 'Move' : cost.pipe, work, writes: [write], reads: [read], apply })
  }
}

function scalarConversion(name: string, conversion: Conversion) {
  return (k: CoreBase, dst: Tensor, src: Tensor): void => {
    check(k, name, conversion, dst, src)
    issueScalar(k, name, 'simple', dst, [src], (value) =>
      convert(value, conversion, seededRandom(src.address)),
    )
  }
}

/** Every pair of types, in every rounding mode. Without a suffix, a value that does not fit goes to the nearest. */
function tableOf<Builtin>(
  prefix: string,
  make: (name: string, conversion: Conversion) => Builtin,
): Record<ConversionName, Builtin> {
  const table: Record<string, Builtin> = {}
  for (const [source, from] of Object.entries(TYPES))
    for (const [result, to] of Object.entries(TYPES).filter(([, other]) => other !== from))
      for (const rounding of [undefined, ...(Object.keys(ROUNDINGS) as Rounding[])]) {
        const name = `${source}2${result}${rounding ? `_${rounding}` : ''}`
        table[name] = make(prefix + name, { from, to, rounding })
      }
  return table as Record<ConversionName, Builtin>
}

export const VECTOR_CONVERSIONS = tableOf('__bang_', vectorConversion)
export const SCALAR_CONVERSIONS = tableOf('__', scalarConversion)

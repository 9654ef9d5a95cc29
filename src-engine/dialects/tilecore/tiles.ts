import { InputError, unknownName } from '../../errors'
import type { RegisterSpan } from '../../program/scoreboard/program'
import { REGISTER_BYTES } from './target'

export function wholeNumber(value: number, what: string, least: number, most = Infinity): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value
  const range = most === Infinity ? `from ${least}` : `from ${least} to ${most}`
  throw new InputError(`${what} must be a whole number ${range}, not ${value}.`)
}

/** Neighbouring tile registers. */
export class Tile implements RegisterSpan {
  constructor(
    readonly first: number,
    readonly count: number,
  ) {}

  get address(): number {
    return this.first * REGISTER_BYTES
  }

  get bytes(): number {
    return this.count * REGISTER_BYTES
  }

  /** `count` of these registers, from the one at `index` on. */
  at(index: number, count = 1): Tile {
    wholeNumber(index, 'The index of a register', 0, this.count - 1)
    return new Tile(this.first + index, wholeNumber(count, 'The number of registers', 1, this.count - index))
  }
}

export const FORMATS = ['fp16', 'mxf6'] as const
export type Format = (typeof FORMATS)[number]

/** One MMA: C[m, n] += A[m, k] x B[n, k]. Each operand is row-major, and C is FP32. */
export interface MmaShape {
  format: Format
  m: number
  n: number
  k: number
  aRegisters: number
  bRegisters: number
  cRegisters: number
}

const COLUMNS = 32
const SHAPES = [32, 16, 8]
const A_OPERAND = { fp16: { registers: 1, bits: 16 }, mxf6: { registers: 3, bits: 6 } }

/** `rows` is what the source calls the shape. A always fills its registers, so fewer rows make a deeper step. */
export function mmaShape(format: Format = 'fp16', rows = 32): MmaShape {
  if (!FORMATS.includes(format)) throw unknownName('format', format, FORMATS)
  if (!SHAPES.includes(rows)) throw unknownName('MMA shape', String(rows), SHAPES.map(String))
  const { registers, bits } = A_OPERAND[format]
  return {
    format,
    m: rows,
    n: COLUMNS,
    k: (registers * REGISTER_BYTES * 8) / bits / rows,
    aRegisters: registers,
    bRegisters: (registers * COLUMNS) / rows,
    cRegisters: (rows * COLUMNS * 4) / REGISTER_BYTES,
  }
}

/** Element `index` of packed 6-bit floats (E2M3), lowest bits first. Block scales are taken as 1. */
export function fp6At(bytes: ArrayLike<number>, index: number): number {
  const byte = Math.floor((index * 6) / 8)
  const code = ((bytes[byte] | ((bytes[byte + 1] ?? 0) << 8)) >> ((index * 6) % 8)) & 63
  const [exponent, fraction] = [(code >> 3) & 3, (code & 7) / 8]
  const size = exponent === 0 ? fraction : (1 + fraction) * 2 ** (exponent - 1)
  return code & 32 ? -size : size
}

import type { Chip } from '../chips/schema'
import { InputError } from '../errors'

export type ParamValue = number | string | boolean
export type Params = Record<string, ParamValue>

/** A default may depend on the chip, the variant and the parameters declared before it. */
export interface DefaultContext {
  chip: Chip
  variant: string
  params: Params
}
type Default<T> = T | ((context: DefaultContext) => T)

interface ParamOptions<T> {
  description?: string
  /** The values that `tune` tries. */
  tune?: readonly T[]
}

interface NumberOptions extends ParamOptions<number> {
  min?: number
  max?: number
  multipleOf?: number
}

export interface Param<T extends ParamValue = ParamValue>
  extends ParamOptions<T>, Omit<NumberOptions, 'tune'> {
  type: 'int' | 'real' | 'choice' | 'toggle'
  default: Default<T>
  choices?: readonly T[]
}

/** A whole number, at least 1 unless `min` says otherwise. */
export function int(fallback: Default<number>, options: NumberOptions = {}): Param<number> {
  return { type: 'int', default: fallback, min: 1, ...options }
}

/** Any number, `inf` included. */
export function real(fallback: Default<number>, options: NumberOptions = {}): Param<number> {
  return { type: 'real', default: fallback, ...options }
}

export function choice<const T extends string>(
  choices: readonly T[],
  fallback: Default<NoInfer<T>> = choices[0],
  options: ParamOptions<T> = {},
): Param<T> {
  return { type: 'choice', default: fallback, choices, ...options }
}

export function toggle(fallback: Default<boolean>, options: ParamOptions<boolean> = {}): Param<boolean> {
  return { type: 'toggle', default: fallback, ...options }
}

const TOGGLE_WORDS: Record<string, boolean> = {
  true: true,
  on: true,
  yes: true,
  1: true,
  false: false,
  off: false,
  no: false,
  0: false,
}

/** Takes a value as typed on a command line or sent by the app. */
export function parseParam(name: string, param: Param, given: ParamValue): ParamValue {
  const text = String(given).trim()
  const refuse = (rule: string): never => {
    throw new InputError(`Parameter ${name} must be ${rule}, not "${text}".`)
  }
  if (param.type === 'choice')
    return param.choices!.includes(text) ? text : refuse(`one of ${param.choices!.join(', ')}`)
  if (param.type === 'toggle')
    return Object.hasOwn(TOGGLE_WORDS, text.toLowerCase())
      ? TOGGLE_WORDS[text.toLowerCase()]
      : refuse('true or false')
  const value = text === '' ? NaN : Number(text.replace(/^(-?)inf$/i, '$1Infinity'))
  if (Number.isNaN(value)) refuse('a number')
  if (param.type === 'int' && !Number.isSafeInteger(value)) refuse('a whole number')
  if (value < (param.min ?? -Infinity)) refuse(`at least ${param.min}`)
  if (value > (param.max ?? Infinity)) refuse(`at most ${param.max}`)
  if (param.multipleOf && value % param.multipleOf !== 0) refuse(`a multiple of ${param.multipleOf}`)
  return value
}

/** JSON has no infinity, so it travels as the text that `parseParam` reads back. */
export function paramsAsJson(params: Params): Params {
  const asJson = (value: ParamValue): ParamValue =>
    value === Infinity ? 'inf' : value === -Infinity ? '-inf' : value
  return Object.fromEntries(Object.entries(params).map(([name, value]) => [name, asJson(value)]))
}

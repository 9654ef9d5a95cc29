import { InputError, unknownName } from '../../errors'
import type { Kernel } from '../../program/kernel'
import { paramsAsJson, parseParam, type Params, type ParamValue } from '../../program/params'

const MAX_POINTS = 20_000
const RANGE = /^(-?\d+)\.\.(-?\d+)(?::(\d+))?$/

/** The values to try, by parameter. A text such as `64..256:32` stands for a range with its step. */
export type Space = Record<string, ParamValue[]>

function expand(name: string, value: ParamValue): ParamValue[] {
  const range = RANGE.exec(String(value))
  if (!range) return [value]
  const [from, to, step] = [Number(range[1]), Number(range[2]), Number(range[3] ?? 1)]
  const length = Math.floor((to - from) / step) + 1
  if (!(length >= 1 && length <= MAX_POINTS))
    throw new InputError(`The range ${value} of ${name} must hold from 1 to ${MAX_POINTS} values.`)
  return Array.from({ length }, (_, at) => from + at * step)
}

function checkedValues({ params }: Kernel, name: string, given: ParamValue[]): ParamValue[] {
  if (!Object.hasOwn(params, name)) throw unknownName('parameter', name, Object.keys(params))
  const values = given
    .flatMap((value) => expand(name, value))
    .map((value) => parseParam(name, params[name], value))
  if (params[name].type !== 'choice') values.sort((a, b) => Number(a) - Number(b))
  return [...new Set(values)].map((value) => paramsAsJson({ value }).value)
}

/** The user's space, or else the kernel's `tune` lists for the parameters that are not fixed. */
export function spaceOf(kernel: Kernel, fixed: Params = {}, given: Space = {}): Space {
  const twice = Object.keys(given).find((name) => Object.hasOwn(fixed, name))
  if (twice) throw new InputError(`Parameter ${twice} is both set and searched. Choose one.`)
  const axes =
    Object.keys(given).length > 0
      ? Object.entries(given).map(([name, values]) => [name, checkedValues(kernel, name, values)] as const)
      : Object.entries(kernel.params)
          .filter(([name, { tune }]) => tune?.length && !Object.hasOwn(fixed, name))
          .map(([name, { tune }]) => [name, tune!.map((value) => paramsAsJson({ value }).value)] as const)
  if (axes.length === 0) {
    throw new InputError(
      `There is nothing to search: no free parameter has a "tune" list. Give values to try for one of: ${Object.keys(kernel.params).join(', ') || '(none)'}.`,
    )
  }
  const points = axes.reduce((product, [, values]) => product * values.length, 1)
  if (points > MAX_POINTS)
    throw new InputError(`The space has ${points} points, over the limit of ${MAX_POINTS}.`)
  return Object.fromEntries(axes)
}

export function pointsOf(space: Space): Params[] {
  return Object.entries(space).reduce<Params[]>(
    (points, [name, values]) =>
      points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  )
}

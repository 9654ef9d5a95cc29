import type { Param, ParamValue } from '@engine/program/params'

const FACTORS = [1 / 8, 1 / 4, 1 / 2, 1, 2]
const FROM_ZERO = [0, 100, 200, 400, 800]

/** Values worth trying around the present one, within the parameter's limits. */
export function suggestedValues(spec: Omit<Param, 'default'>, present: ParamValue): readonly ParamValue[] {
  const { type, tune, choices, min = -Infinity, max = Infinity, multipleOf } = spec
  if (tune ?? choices) return (tune ?? choices)!
  if (type === 'toggle') return [false, true]
  if (typeof present !== 'number') return [present]
  const step = multipleOf ?? (type === 'int' ? 1 : 0)
  const values = (present === 0 ? FROM_ZERO : FACTORS.map((factor) => factor * present))
    .map((value) => (step ? Math.round(value / step) * step : value))
    .filter((value) => value >= min && value <= max)
  return [...new Set(values)]
}

import type { OpenRun } from '../../run/run'
import { mapBoth, type Both } from './keys'

type Value = string | number | boolean

/** Something that the two runs were given differently. A side that lacks it has no value. */
export interface SettingChange {
  kind: 'setting' | 'parameter' | 'chip' | 'effect'
  name: string
  baseline?: Value
  value?: Value
}

type Values = Record<string, Value | undefined>

function changes(kind: SettingChange['kind'], [baseline, other]: Both<Values | undefined>): SettingChange[] {
  if (!baseline || !other) return []
  return Object.keys({ ...baseline, ...other })
    .filter((name) => String(baseline[name]) !== String(other[name]))
    .map((name) => ({ kind, name, baseline: baseline[name], value: other[name] }))
}

export function settingChanges(runs: Both<OpenRun>): SettingChange[] {
  const summaries = mapBoth(runs, ({ summary }) => summary)
  const requests = mapBoth(runs, (run) => run.part('request'))
  const effects = summaries.flatMap(({ effects = [] }) => effects)
  return [
    ...changes(
      'setting',
      mapBoth(summaries, ({ origin, chip, rank }) => ({ origin, chip, rank })),
    ),
    ...changes(
      'setting',
      mapBoth(summaries, ({ kernel, variant }) => (kernel ? { kernel, variant } : undefined)),
    ),
    ...changes(
      'setting',
      mapBoth(runs, (run) => run.part('capture')?.facts),
    ).filter(({ baseline, value }) => baseline && value),
    ...changes(
      'parameter',
      mapBoth(summaries, ({ params }) => params),
    ),
    ...changes(
      'chip',
      mapBoth(requests, (request) => request && { ...request.overrides }),
    ),
    ...changes(
      'effect',
      mapBoth(
        summaries,
        (summary) =>
          summary.effects &&
          Object.fromEntries(effects.map((name) => [name, summary.effects!.includes(name) ? 'on' : 'off'])),
      ),
    ),
  ]
}

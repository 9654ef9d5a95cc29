import { effectScope, watch } from 'vue'
import { TimeAxis } from '@renderer/timeline/time-axis'
import { useSetting } from '@renderer/use-setting'

const axes = new Map<string, TimeAxis>()

/** A run's axis keeps its zoom while other tabs are open, and its markers for good. */
export function axisOfRun(run: string): TimeAxis {
  const known = axes.get(run)
  if (known) return known
  const axis = new TimeAxis()
  axes.set(run, axis)
  effectScope(true).run(() => {
    const stored = useSetting(`markers.${run}`)
    watch(stored, (text) => (axis.markersNs.value = text ? text.split(' ').map(Number) : []))
    watch(
      () => axis.markersNs.value.join(' '),
      (text) => text !== stored.value && (stored.value = text),
    )
  })
  return axis
}

import { groupByKey } from '../../run/columns'
import type { Plan } from './plan'

export interface PlanTime {
  /** Wave after wave, each as long as its busiest channel needs, plus its longest latency. */
  stepwiseNs: number
  /** What its busiest channel needs for all of its traffic. No order of the flows can take less. */
  leastNs: number
}

/** The alpha-beta model, with each step's beta taken from the channels that its flows really share. */
export function closedFormOf(plan: Plan, capacityPerNs: Float64Array): PlanTime {
  const { order, starts } = groupByKey(plan.wave.view(), plan.waves)
  const needs = new Map<number, { wave: number; inWaveNs: number; inAllNs: number }>()
  const time = { stepwiseNs: 0, leastNs: 0 }
  for (let wave = 0; wave < plan.waves; wave++) {
    let [busiestNs, longestLatencyNs] = [0, 0]
    for (let at = starts[wave]; at < starts[wave + 1]; at++) {
      const { channels, weights, latencyNs } = plan.shapes[order[at]]
      longestLatencyNs = Math.max(longestLatencyNs, latencyNs)
      for (let i = 0; i < channels.length; i++) {
        let need = needs.get(channels[i])
        if (!need) needs.set(channels[i], (need = { wave, inWaveNs: 0, inAllNs: 0 }))
        const ns = (plan.bytes.values[order[at]] * weights[i]) / capacityPerNs[channels[i]]
        need.inWaveNs = need.wave === wave ? need.inWaveNs + ns : ns
        need.inAllNs += ns
        need.wave = wave
        busiestNs = Math.max(busiestNs, need.inWaveNs)
        time.leastNs = Math.max(time.leastNs, need.inAllNs)
      }
    }
    time.stepwiseNs += busiestNs + longestLatencyNs
  }
  return time
}

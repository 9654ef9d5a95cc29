import { sum } from '../../arithmetic'
import type { JobModel } from '../../program/fabric/job-model'
import type { ChannelUse, Fabric } from '../../run/fabric'
import type { LoadHistory } from './load-history'

export interface ChannelTotals {
  bytes: Float64Array
  duplicateBytes: Float64Array
}

export function channelTotalsOf({ program, planner }: JobModel): ChannelTotals {
  const { length } = program.topology.channels
  const totals = { bytes: new Float64Array(length), duplicateBytes: new Float64Array(length) }
  for (const operation of program.operations) {
    for (const { channel, bytes, duplicateBytes } of planner.planOf(operation)?.totals ?? []) {
      totals.bytes[channel] += bytes
      totals.duplicateBytes[channel] += duplicateBytes
    }
  }
  return totals
}

export function fabricOf(
  { program, planner }: JobModel,
  totals: ChannelTotals,
  history: LoadHistory,
  timeNs: number,
): Fabric {
  const { channels, nodeNames: nodes, ranks, ranksPerServer } = program.topology
  const bins = history.cover(timeNs)
  const { binNs } = history
  const listed = [...channels.keys()].filter(
    (channel) => channels[channel].kind === 'link' || history.amountsOf(channel),
  )
  const loadPercent = new Uint8Array(listed.length * bins)
  const uses = listed.map((channel, row): ChannelUse => {
    const { name, kind, type, from, to } = channels[channel]
    const capacity = planner.costs.capacityPerNs[channel]
    const amounts = history.amountsOf(channel) ?? []
    for (let bin = 0; bin < Math.min(bins, amounts.length); bin++)
      loadPercent[row * bins + bin] = Math.round(
        (100 * amounts[bin]) / capacity / Math.min(binNs, timeNs - bin * binNs),
      )
    return {
      name,
      kind,
      type,
      from,
      to,
      bytesPerNs: kind === 'relay' ? undefined : capacity,
      bytes: totals.bytes[channel],
      duplicateBytes: totals.duplicateBytes[channel],
      busyUs: sum(amounts) / capacity / 1000,
    }
  })
  return { nodes, ranks, ranksPerServer, channels: uses, binNs, bins, loadPercent }
}

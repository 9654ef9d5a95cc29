import type { WavePrediction } from '../../prediction/waves/predict'
import type { GapEntry } from '../../profiling/gap'
import type { WaveProgram } from '../../program/waves/program'
import type { Simulation } from '../../simulation/simulate'

const NEGLIGIBLE_NS = 1e-3

/** Leads from the largest bound to the simulated time through ever tighter bounds, taken from the simulation's totals. */
export function splitWaveGap(
  { launchNs }: WaveProgram,
  { timeNs, usage }: Simulation,
  prediction: WavePrediction,
): GapEntry[] {
  const workNs = prediction.bounds.find(({ name }) => name !== 'launch')?.ns ?? 0
  const linksNs = Math.max(workNs, ...usage.links.map(({ bytes, peakBytesPerNs }) => bytes / peakBytesPerNs))
  const busiestNs = usage.pipes.reduce((ns, { activeNs }) => Math.max(ns, activeNs), linksNs)
  const shares: [string, number, string][] = [
    ['launch', launchNs + workNs - prediction.timeNs, 'The launch comes before the work, not beside it.'],
    ['l2', linksNs - workNs, 'Data leaves the cache and has to be written back or fetched again.'],
    ['tail', busiestNs - linksNs, 'Some processors get more blocks than others.'],
    [
      'stalls',
      timeNs - launchNs - busiestNs,
      'The busiest pipe or link rests while waves start, wait for data or meet at barriers.',
    ],
  ]
  return shares
    .filter(([, ns]) => Math.abs(ns) > NEGLIGIBLE_NS)
    .map(([cause, ns, description]) => ({ cause, us: ns / 1000, description }))
}

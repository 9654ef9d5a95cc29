import { sum } from '../../arithmetic'
import type { Inspection } from '../profile'

/** Fetching the tensors this many times over means that data leaves the cache between uses. */
const REFETCHES = 2
const BUSY_LINK_SHARE = 0.4
const NOTABLE_HIT_SHARE = 0.02

/** Cores that share data which does not fit drift into convoys over many passes, and short windows cannot see that. */
const warnOfDoubtfulSample: Inspection = ({ experiment, simulation, run }) => {
  const { cache, links } = simulation.usage
  if (!simulation.extrapolated || !cache) return
  const tensorBytes = sum(experiment.program.tensors.map(({ space }) => space.bytes))
  const isRefetching = cache.readMissBytes > REFETCHES * tensorBytes
  const isSharing = cache.readHitBytes > NOTABLE_HIT_SHARE * (cache.readHitBytes + cache.readMissBytes)
  const isLinkBound = links.some(
    ({ name, bytes, peakBytesPerNs }) =>
      name !== experiment.program.chip.cache?.link &&
      bytes / peakBytesPerNs > BUSY_LINK_SHARE * simulation.timeNs,
  )
  if (isRefetching && isSharing && isLinkBound) {
    run.summary.warnings.push(
      'The cores share more data than the cache holds, so this extrapolated time can be tens of percent from an exact run.',
    )
  }
}

export default warnOfDoubtfulSample

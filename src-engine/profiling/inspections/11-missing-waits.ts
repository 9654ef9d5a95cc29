import { findMissingWaits } from '../../analysis/hazards/missing-waits'
import { isScoreboarded } from '../../program/scoreboard/program'
import type { Inspection } from '../profile'

const MAX_EFFORT = 400_000
const MAX_CHECK_EFFORT = 10_000_000

const inspectWaits: Inspection = ({
  experiment,
  loaded: { sources },
  request: { check },
  run: { summary },
}) => {
  if (!isScoreboarded(experiment.program)) return
  const { hazards, isWhole } = findMissingWaits(experiment.program, {
    sources,
    sampling: check ? undefined : experiment.sampling,
    maxEffort: check ? MAX_CHECK_EFFORT : MAX_EFFORT,
    onBatch: () => experiment.progress('Looking for hazards'),
  })
  summary.hazards = hazards
  summary.hazardCoverage = isWhole ? 'whole' : 'sample'
}

export default inspectWaits

import { findHazards } from '../../analysis/hazards/find-hazards'
import { chooseSampling } from '../../program/census'
import type { QueuedProgram } from '../../program/program'
import type { Inspection } from '../profile'

const BUDGET_INSTRUCTIONS = 150_000
const MAX_EFFORT = 400_000
/** A check asks for certainty, and its shapes are small. */
const MAX_CHECK_EFFORT = 10_000_000

const inspectHazards: Inspection = ({ experiment, loaded, request, run: { summary } }) => {
  summary.hazards = []
  if (experiment.program.issueModel !== 'queued') return
  const program = experiment.program as QueuedProgram
  const onBatch = (): void => experiment.progress('Looking for hazards')
  const sampling = request.check ? undefined : chooseSampling(program, BUDGET_INSTRUCTIONS, onBatch).sampling
  const maxEffort = request.check ? MAX_CHECK_EFFORT : MAX_EFFORT
  const { hazards, isWhole } = findHazards(program, { sources: loaded.sources, sampling, onBatch, maxEffort })
  summary.hazards = hazards
  summary.hazardCoverage = isWhole ? 'whole' : 'sample'
}

export default inspectHazards

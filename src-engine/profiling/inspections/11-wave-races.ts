import { HazardList } from '../../analysis/hazards/hazard'
import { findSharedRaces } from '../../analysis/waves/races'
import { isWaveProgram } from '../../program/waves/program'
import { spreadBlocks } from '../../program/waves/sampling'
import type { Inspection } from '../profile'

const BYTES_PER_BLOCK = 5_000_000
const BLOCKS = 2
const CHECKED_BLOCKS = 16
const SHORT_LOOPS = { ratio: Infinity, minIterations: 8 }

const inspectWaveRaces: Inspection = ({ experiment, loaded, request, run: { summary } }) => {
  const { program } = experiment
  if (!isWaveProgram(program)) return
  const hazards = new HazardList(loaded.sources)
  const options = {
    sampling: request.check ? undefined : SHORT_LOOPS,
    onBatch: (): void => experiment.progress('Looking for hazards'),
  }
  const blocks = spreadBlocks(program, request.check ? CHECKED_BLOCKS : BLOCKS)
  if (program.resources.sharedBytes > 0)
    for (const block of blocks) findSharedRaces(program, block, options, BYTES_PER_BLOCK, hazards)
  summary.hazards = hazards.all()
  summary.hazardCoverage = 'shared-memory'
}

export default inspectWaveRaces

import type { Bound } from '../../prediction/waves/bounds'
import type { WavePrediction } from '../../prediction/waves/predict'
import type { BlockResources, Occupancy } from '../../program/waves/occupancy'
import { isWaveProgram } from '../../program/waves/program'
import type { WaveSimulation } from '../../simulation/waves/simulate'
import type { Inspection } from '../profile'

export interface GridSummary {
  blocks: number
  processors: number
  waveWidth: number
  resources: BlockResources
  privateBytesPerThread: number
  occupancy: Occupancy
  /** The largest first: it is the prediction. */
  bounds: (Omit<Bound, 'ns'> & { us: number })[]
}

declare module '../../run/run' {
  interface RunSummary {
    grid?: GridSummary
  }
}

const addGrid: Inspection = ({ experiment: { program }, simulation, prediction, run }) => {
  if (!isWaveProgram(program)) return
  const { blocks, figures, resources, privateBytesPerThread, occupancy } = program
  const { processors, waveWidth } = figures
  const bounds = (prediction as WavePrediction).bounds.map(({ name, ns, formula }) => ({
    name,
    us: ns / 1000,
    formula,
  }))
  run.summary.grid = { blocks, processors, waveWidth, resources, privateBytesPerThread, occupancy, bounds }
  run.parts.accesses = (simulation as WaveSimulation).accesses
}

export default addGrid

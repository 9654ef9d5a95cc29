import { splitWaveGap } from '../../analysis/waves/gap'
import { predictWaves, type WavePrediction } from '../../prediction/waves/predict'
import { WAVE_EFFECTS, type WaveProgram } from '../../program/waves/program'
import { chooseWaveSampling } from '../../program/waves/sampling'
import { simulateWaves } from '../../simulation/waves/simulate'
import { executeWaves } from '../../values/waves/execute'
import type { Machine } from '../machine'

const waveMachine: Machine<WaveProgram> = {
  effects: WAVE_EFFECTS,
  chooseSampling: chooseWaveSampling,
  simulate: simulateWaves,
  predict: predictWaves,
  splitGap: ({ program }, simulation, prediction) =>
    splitWaveGap(program as WaveProgram, simulation, prediction as WavePrediction),
  execute: executeWaves,
}

export default waveMachine

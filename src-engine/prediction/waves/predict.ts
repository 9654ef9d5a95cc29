import type { WaveProgram } from '../../program/waves/program'
import { CauseCode, Recorder, type Recording } from '../../run/recorder'
import { NO_SLICE } from '../../run/timeline'
import type { Prediction, PredictionOptions } from '../verrocchio'
import { boundsOf, type Bound } from './bounds'

export interface WavePrediction extends Prediction {
  /** The largest first. */
  bounds: Bound[]
}

function recordingOf(bounds: Bound[]): Recording {
  const recorder = new Recorder()
  const names = bounds.map(({ name }) => name)
  const lanes = recorder.addCore('Bounds', names, bounds.length)
  bounds.forEach(({ name, ns }, lane) =>
    lanes.add(lane, { name, site: 0, scope: { weight: 1 } }, lane, 0, ns, CauseCode.none, NO_SLICE),
  )
  return recorder.finish(bounds[0].ns)
}

/** The kernel takes as long as the largest of its bounds. */
export function predictWaves(program: WaveProgram, options: PredictionOptions): WavePrediction {
  const { effects, sampling, maxSlices, onProgress } = options
  const bounds = boundsOf(program, effects, { sampling, onBatch: onProgress })
    .filter(({ name, ns }) => ns > 0 || name === 'launch')
    .sort((a, b) => b.ns - a.ns)
  const timeNs = bounds[0].ns
  return { timeNs, withoutSkewNs: timeNs, bounds, recording: maxSlices ? recordingOf(bounds) : undefined }
}

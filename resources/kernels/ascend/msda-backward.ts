import { alignUp, ceilDiv, defineKernel, vectorCores, type Core, type Tensor } from 'pipescope/ascend'
import { BackwardPhases, STEP_SAMPLES } from './msda/backward-phases'
import { handOver } from './msda/corners'
import { CHANNELS, CHECK_SHAPE, CHIPS, noiseAt, Problem, SHAPE_PARAMS } from './msda/problem'
import { gradients, sourceOfSampled } from './msda/reference'

/** The maps are no input of this pass, only what was gathered from them. These values are exact in fp16. */
const valueAt = (at: number): number => Math.round(2048 * noiseAt(at)) / 1024 - 1

function clear(k: Core, target: Tensor, zeros: Tensor): void {
  const share = alignUp(ceilDiv(target.length, k.GetBlockNum()), CHANNELS)
  const end = Math.min(target.length, (k.GetBlockIdx() + 1) * share)
  handOver(k, 'V_MTE3')
  for (let at = k.GetBlockIdx() * share; at < end; at += zeros.length)
    k.DataCopy(target.at(at), zeros, Math.min(zeros.length, end - at))
}

export default defineKernel({
  description: 'The gradients of multi-scale deformable attention, with an atomic scatter-add for the maps.',
  chips: CHIPS,
  variants: {
    tuned:
      'Scatters two neighbouring pixels at once, and half of the cores scatter before their other phase.',
    'no-stagger': 'All cores scatter at the same time.',
    'no-fusion': 'Scatters one pixel at a time.',
    plain: 'Neither staggered phases nor fused scatters.',
  },
  params: SHAPE_PARAMS,
  checkParams: CHECK_SHAPE,

  build({ chip, variant, params, gm }) {
    const problem = new Problem(params)
    const { maps, samples, pixels } = problem
    const width = variant === 'tuned' || variant === 'no-stagger' ? 2 : 1
    const isStaggered = variant === 'tuned' || variant === 'no-fusion'
    const backward = {
      problem,
      ...problem.declareSamples(gm),
      sampled: gm.input('sampled', 'fp16', maps.length * CHANNELS * 4 * samples, {
        fill: (at) => valueAt(sourceOfSampled(problem, 2, at)),
      }),
      gradOutput: gm.input('gradOutput', 'fp16', params.queries * params.heads * CHANNELS),
      separation: gm.input('separation', 'int32', 2 * STEP_SAMPLES, {
        fill: (at) => 4 * (2 * (at % STEP_SAMPLES) + Math.floor(at / STEP_SAMPLES)),
      }),
      // It is scaled by the side of the map, and so is its rounding error.
      gradLocations: gm.output('gradLocations', 'fp32', maps.length * 2 * samples, {
        tolerance: { relative: 1e-4, absolute: 1e-5 * params.size },
      }),
      gradWeights: gm.output('gradWeights', 'fp32', maps.length * samples),
      gradValue: gm.output('gradValue', 'fp32', pixels * CHANNELS),
    }
    const cores = vectorCores(chip)
    const stepsPerMap = ceilDiv(samples, STEP_SAMPLES)

    return {
      blockDim: cores,
      sampledIterations: 8,
      reference: (inputs) =>
        gradients(problem, {
          ...inputs,
          value: Float64Array.from({ length: pixels * CHANNELS }, (_, at) => valueAt(at)),
        }),
      vector(k) {
        const phases = new BackwardPhases(k, backward)
        const scattersFirst = isStaggered && k.GetBlockIdx() % 2 === 1
        clear(k, backward.gradValue, phases.scratch)
        k.SyncAll()
        for (const turn of k.range(ceilDiv(maps.length * stepsPerMap - k.GetBlockIdx(), cores))) {
          const index = turn * cores + k.GetBlockIdx()
          const from = (index % stepsPerMap) * STEP_SAMPLES
          const step = {
            map: maps[Math.floor(index / stepsPerMap)],
            from,
            count: Math.min(STEP_SAMPLES, samples - from),
          }
          phases.prepare(step)
          if (scattersFirst) phases.valueGradient(step, width)
          phases.sampleGradients(step)
          if (!scattersFirst) phases.valueGradient(step, width)
        }
      },
    }
  },
})

import { defineKernel, int, memoryBytes, toggle, vectorCores } from 'pipescope/ascend'
import { CHANNELS, CHECK_SHAPE, CHIPS, Problem, SHAPE_PARAMS } from './msda/problem'
import { attention, sourceOfSampled } from './msda/reference'
import { fittingQueries, Sampler } from './msda/sampler'
import { Tables } from './msda/tables'

export default defineKernel({
  description: 'Multi-scale deformable attention: gathers from one channel of a map at a time, held in UB.',
  chips: CHIPS,
  variants: {
    tuned: 'Gathers two neighbouring pixels as one fp32, and fills the UB that each level leaves free.',
    'no-adaptive': 'Every level uses the vector length that fits beside the largest map.',
    'no-fusion': 'Gathers one pixel at a time.',
    plain: 'Neither fused gathers nor adaptive vector length.',
  },
  params: {
    train: toggle(false, { description: 'Also store the gathered values, for the backward pass' }),
    ...SHAPE_PARAMS,
    padding: toggle(true, { description: 'Pad the map, without which a fused gather misreads' }),
    tile: int(4096, {
      multipleOf: 16,
      description: 'The most queries in a step, where UB has room for them',
    }),
  },
  checkParams: { ...CHECK_SHAPE, tile: 16 },

  build({ chip, variant, params, gm }) {
    const { train, padding, tile, heads, queries, levels } = params
    const problem = new Problem(params)
    const { maps, samples } = problem
    const width = variant === 'tuned' || variant === 'no-adaptive' ? 2 : 1
    const isAdaptive = variant === 'tuned' || variant === 'no-fusion'
    const inputs = problem.declareSamples(gm)
    const forward = {
      problem,
      tables: new Tables(gm, problem, width, padding && width === 2),
      value: gm.input('value', 'fp16', problem.pixels * CHANNELS),
      // The levels add into it.
      output: gm.output('output', 'fp32', heads * CHANNELS * queries, { fill: () => 0 }),
      sampled: train ? gm.output('sampled', 'fp16', maps.length * CHANNELS * 4 * samples) : undefined,
    }
    const cores = vectorCores(chip)
    const channelsPerLevel = heads * CHANNELS

    return {
      blockDim: cores,
      sampledIterations: 6,
      reference: (values) => ({
        output: attention(problem, values),
        sampled: Float64Array.from(
          { length: forward.sampled?.length ?? 0 },
          (_, at) => values.value[sourceOfSampled(problem, width, at)],
        ),
      }),
      vector(k) {
        forward.tables.write(k, inputs)
        k.SyncAll()
        // The channels of all levels are dealt round the cores, so neighbouring cores read the same tables.
        let task = k.GetBlockIdx()
        for (let level = 0; level < levels; level++) {
          const { side } = maps[level * heads]
          const fitting = fittingQueries(forward, memoryBytes(chip, 'UB'), isAdaptive ? side : maps[0].side)
          k.ResetBuffers()
          const sampler = new Sampler(k, forward, side, Math.min(tile, fitting))
          for (; task < (level + 1) * channelsPerLevel; task += cores)
            sampler.run(maps[Math.floor(task / CHANNELS)], task % CHANNELS)
        }
      },
    }
  },
})

import { choice, CLUSTER_CORES, clustersOf, defineKernel, int } from 'pipescope/bang'
import { CHIPS, mapTiles, PIPELINING } from './shared/tiles'

export default defineKernel({
  description: 'z = x + y, from a scalar loop to vectors on every cluster.',
  chips: CHIPS,
  variants: {
    scalar: 'One core adds element by element.',
    vector: 'One core adds each tile with __bang_add.',
    union: 'Every cluster takes a share, and the compiler pipelines the loop.',
  },
  defaultVariant: 'union',
  params: {
    n: int(65536),
    tile: int(16384, { multipleOf: 128, tune: [1024, 2048, 4096, 8192, 16384] }),
    dtype: choice(['fp16', 'fp32', 'int8', 'int16', 'int32'], 'fp16', {
      description: 'Integers need the MLU370',
    }),
  },
  checkParams: { n: 10001, tile: 128 },

  build({ chip, variant, params: { n, tile, dtype }, gm }) {
    const [x, y] = ['x', 'y'].map((name) => gm.input(name, dtype, n))
    const z = gm.output('z', dtype, n)
    const isUnion = variant === 'union'
    return {
      type: isUnion ? 'UNION1' : 'BLOCK',
      dim: isUnion ? clustersOf(chip) * CLUSTER_CORES : 1,
      flags: isUnion ? PIPELINING : '-O2',
      reference: (inputs) => ({ z: inputs.x.map((value, at) => value + inputs.y[at]) }),
      kernel(k) {
        mapTiles(k, z, [x, y], tile, ([a, b], count) => {
          if (variant !== 'scalar') return k.__bang_add(a, a, b, count)
          for (const at of k.range(count)) k.scalar('add', a.at(at), a.at(at), b.at(at))
        })
      },
    }
  },
})

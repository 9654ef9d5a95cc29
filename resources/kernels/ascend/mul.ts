import { ceilDiv, defineKernel, int, REPEAT_BYTES, vectorCores } from 'pipescope/ascend'

/** Few enough that the cores' own pipes are the limit, not the memory that they share. */
const DEFAULT_CORES = 4

export default defineKernel({
  description: 'z = x * y. After the component-roofline study (ASPLOS 2025).',
  chips: ['ascend-910a', 'ascend-910b1', 'ascend-910b2', 'ascend-910b2c', 'ascend-910b3', 'ascend-910b4'],
  variants: {
    baseline: 'The product overwrites x, so the next load waits for the store.',
    rsd: 'The product has a buffer of its own.',
  },
  defaultVariant: 'rsd',
  params: {
    n: int(6 * 1024 * 1024),
    tile: int(24576, {
      multipleOf: 16,
      description: 'Elements per copy',
      tune: [4096, 8192, 16384, 24576, 32768],
    }),
    cores: int(({ chip }) => Math.min(DEFAULT_CORES, vectorCores(chip)), { tune: [1, 2, 4, 8, 16, 32] }),
  },
  checkParams: { n: 5003, tile: 256 },

  build({ variant, params: { n, tile, cores }, gm }) {
    const x = gm.input('x', 'fp16', n)
    const y = gm.input('y', 'fp16', n)
    const z = gm.output('z', 'fp16', n)
    const isInPlace = variant === 'baseline'

    return {
      blockDim: cores,
      reference: (inputs) => ({ z: inputs.x.map((value, at) => value * inputs.y[at]) }),
      vector(k) {
        const xTile = k.TBuf('UB', 'fp16', tile)
        // One repeat apart, x and y are read from different bank groups.
        k.TBuf('UB', 'uint8', REPEAT_BYTES)
        const yTile = k.TBuf('UB', 'fp16', tile)
        const zTile = isInPlace ? xTile : k.TBuf('UB', 'fp16', tile)
        const inputsFree = isInPlace ? 'MTE3_MTE2' : 'V_MTE2'

        k.SetFlag(inputsFree)
        if (!isInPlace) k.SetFlag('MTE3_V')
        for (const turn of k.range(Math.max(0, ceilDiv(ceilDiv(n, tile) - k.GetBlockIdx(), cores)))) {
          const offset = (turn * cores + k.GetBlockIdx()) * tile
          const count = Math.min(tile, n - offset)

          k.WaitFlag(inputsFree)
          k.DataCopyPad(xTile, x.at(offset), count)
          k.DataCopyPad(yTile, y.at(offset), count)
          k.SetFlag('MTE2_V')

          k.WaitFlag('MTE2_V')
          if (!isInPlace) k.WaitFlag('MTE3_V')
          k.Mul(zTile, xTile, yTile, count)
          if (!isInPlace) k.SetFlag(inputsFree)
          k.SetFlag('V_MTE3')

          k.WaitFlag('V_MTE3')
          k.DataCopyPad(z.at(offset), zTile, count)
          k.SetFlag(isInPlace ? inputsFree : 'MTE3_V')
        }
        k.WaitFlag(inputsFree)
        if (!isInPlace) k.WaitFlag('MTE3_V')
      },
    }
  },
})

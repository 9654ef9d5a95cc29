import {
  ceilDiv,
  clamp,
  defineKernel,
  int,
  memoryBytes,
  REPEAT_BYTES,
  vectorCores,
  type Chip,
} from 'pipescope/ascend'

/** Few enough that the cores' own pipes are the limit, not the memory that they share. */
const DEFAULT_CORES = 4
const MAX_DEFAULT_TILE_ROWS = 4

/** UB holds c, a tile of x and a tile of y. */
function fittingRows(chip: Chip, width: number): number {
  const rows = (memoryBytes(chip, 'UB') - REPEAT_BYTES) / (2 * width)
  return clamp(Math.floor((rows - 1) / 2), 1, MAX_DEFAULT_TILE_ROWS)
}

export default defineKernel({
  description:
    'y = ReLU(x + c), with one row c for all rows of x. After the component-roofline study (ASPLOS 2025).',
  chips: ['ascend-910a', 'ascend-910b1', 'ascend-910b2', 'ascend-910b2c', 'ascend-910b3', 'ascend-910b4'],
  variants: {
    baseline: 'Computes in the buffer that x is loaded into, and loads c again for every tile.',
    rsd: 'The result has a buffer of its own, so the next load need not wait for the store.',
    mrt: 'Also loads c once, before the loop.',
  },
  defaultVariant: 'mrt',
  params: {
    rows: int(384),
    width: int(2 * 112 * 112, { multipleOf: 16, description: 'Elements in a row' }),
    tileRows: int(({ chip, params }) => fittingRows(chip, Number(params.width)), {
      description: 'Rows per tile',
      max: 8,
      tune: [1, 2, 3, 4],
    }),
    cores: int(({ chip }) => Math.min(DEFAULT_CORES, vectorCores(chip)), { tune: [1, 2, 4, 8, 16, 32] }),
  },
  checkParams: { rows: 51, width: 208 },

  build({ variant, params: { rows, width, tileRows, cores }, gm }) {
    const x = gm.input('x', 'fp16', rows * width)
    const c = gm.input('c', 'fp16', width)
    const y = gm.output('y', 'fp16', rows * width)
    const isInPlace = variant === 'baseline'
    const isHoisted = variant === 'mrt'

    return {
      blockDim: cores,
      reference: (inputs) => ({ y: inputs.x.map((value, at) => Math.max(0, value + inputs.c[at % width])) }),
      vector(k) {
        const tiles = ceilDiv(ceilDiv(rows, tileRows) - k.GetBlockIdx(), cores)
        if (tiles <= 0) return
        const xTile = k.TBuf('UB', 'fp16', tileRows * width)
        // One repeat apart, x and c are read from different bank groups.
        k.TBuf('UB', 'uint8', REPEAT_BYTES)
        const cRow = k.TBuf('UB', 'fp16', width)
        const yTile = isInPlace ? xTile : k.TBuf('UB', 'fp16', tileRows * width)
        const inputFree = isInPlace ? 'MTE3_MTE2' : 'V_MTE2'

        if (isHoisted) k.DataCopy(cRow, c, width)
        k.SetFlag(inputFree)
        if (!isInPlace) k.SetFlag('MTE3_V')
        for (const turn of k.range(tiles)) {
          const row = (turn * cores + k.GetBlockIdx()) * tileRows
          const height = Math.min(tileRows, rows - row)

          k.WaitFlag(inputFree)
          for (let line = 0; line < height; line++) {
            const xRow = xTile.at(line * width)
            k.DataCopy(xRow, x.at((row + line) * width), width)
            if (line === 0 && !isHoisted) k.DataCopy(cRow, c, width)
            k.SetFlag('MTE2_V', line)
            k.WaitFlag('MTE2_V', line)
            k.Add(xRow, xRow, cRow, width)
          }
          if (!isInPlace) k.WaitFlag('MTE3_V')
          k.Relu(yTile, xTile, height * width)
          if (!isInPlace) k.SetFlag(inputFree)
          k.SetFlag('V_MTE3')

          k.WaitFlag('V_MTE3')
          k.DataCopy(y.at(row * width), yTile, height * width)
          k.SetFlag(isInPlace ? inputFree : 'MTE3_V')
        }
        k.WaitFlag(inputFree)
        if (!isInPlace) k.WaitFlag('MTE3_V')
      },
    }
  },
})

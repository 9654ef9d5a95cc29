import { ceilDiv, choice, cubeCores, defineKernel, int, vectorCores, type Core } from 'pipescope/ascend'

export default defineKernel({
  description: 'Reads an FP16 matrix tile by tile, to measure the way from GM.',
  chips: ['ascend-910b1'],
  variants: {
    split: 'Each core reads its own rows.',
    'same-order': 'Every core reads the whole matrix, all in one order.',
    staggered: 'Every core reads the whole matrix, each from a different row on.',
  },
  params: {
    target: choice(['UB', 'L1']),
    rows: int(12288),
    cols: int(12288),
    tileRows: int(64),
    tileCols: int(1024),
    slices: int(1, { description: 'Runs of columns, each finished before the next' }),
    passes: int(1, { description: 'Over each slice' }),
  },

  build({ chip, variant, params: { target, rows, cols, tileRows, tileCols, slices, passes }, gm }) {
    const x = gm.input('x', 'fp16', rows * cols)
    const cores = target === 'UB' ? vectorCores(chip) : cubeCores(chip)
    const bands = ceilDiv(rows, tileRows)
    const ownBands = variant === 'split' ? ceilDiv(bands, cores) : bands
    const across = ceilDiv(cols, tileCols * slices)

    function body(k: Core): void {
      const tile = k.TBuf(target, 'fp16', tileRows * tileCols)
      const firstBand = { split: ownBands, 'same-order': 0, staggered: 1 }[variant] * k.GetBlockIdx()
      for (let sweep = 0; sweep < slices * passes; sweep++) {
        for (const step of k.range(ownBands * across, { period: 4 })) {
          const row = ((firstBand + Math.floor(step / across)) % bands) * tileRows
          const col = (Math.floor(sweep / passes) * across + (step % across)) * tileCols
          const shape = {
            rows: Math.min(tileRows, rows - row),
            cols: Math.min(tileCols, cols - col),
            srcStride: cols,
          }
          if (col >= cols) continue
          if (target === 'UB') k.DataCopyPad(tile, x.at(row * cols + col), shape)
          else k.DataCopyNd2Nz(tile, x.at(row * cols + col), shape)
        }
      }
    }

    return { blockDim: cores, [target === 'UB' ? 'vector' : 'cube']: body }
  },
})

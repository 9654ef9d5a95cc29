import {
  alignDown,
  alignUp,
  ceilDiv,
  choice,
  clamp,
  defineKernel,
  DTYPE_BYTES,
  FRACTAL,
  int,
  memoryBytes,
  toggle,
  vectorCores,
} from 'pipescope/ascend'
import { evenTile, setUp, tileAt, turnsOf, vectorCoresFor } from './shared/library'
import { Staging } from './shared/staging'

const SPARE_BYTES = 2048
/** A tile's short side, in bytes, where the matrix is large both ways. */
const SHORT_SIDE_BYTES = 256

export default defineKernel({
  description: "A library's transpose or change of format: y[batch, cols, rows] from x[batch, rows, cols].",
  params: {
    batch: int(1),
    rows: int(1024),
    cols: int(1024),
    sourceRows: int(({ params }) => Number(params.rows), { description: 'The other rows are padding' }),
    dtype: choice(['fp16', 'fp32']),
    wakesAll: toggle(false, { description: 'Every core is launched, even one with no tile' }),
    run: int(1, { description: 'Elements that stay together; more than 1 must fill whole blocks' }),
  },

  build({ chip, params: { batch, rows, cols, sourceRows, dtype, run, wakesAll }, gm }) {
    const elements = batch * rows * cols * run
    const x = gm.input('x', dtype, batch * sourceRows * cols * run)
    const y = gm.output('y', dtype, elements)
    const unitBytes = DTYPE_BYTES[dtype] * run
    const cores = vectorCoresFor(chip, elements * DTYPE_BYTES[dtype])
    // Without runs the vector unit works on whole tiles of 16 by 16.
    const step = run > 1 ? 1 : FRACTAL
    const room = Math.floor((memoryBytes(chip, 'UB') - SPARE_BYTES) / (2 * unitBytes))
    const short = Math.min(
      alignUp(Math.min(rows, cols), step),
      Math.max(FRACTAL, SHORT_SIDE_BYTES / DTYPE_BYTES[dtype] / (run > 1 ? 8 : 1)),
    )
    const shortTiles = ceilDiv(Math.min(rows, cols), short)
    const longShare = evenTile(
      Math.max(rows, cols),
      ceilDiv(cores, batch * shortTiles),
      alignDown(room / short, step),
    )
    const long = alignUp(longShare, step)
    const [tileRows, tileCols] = rows <= cols ? [short, long] : [long, short]
    const [down, across] = [ceilDiv(rows, tileRows), ceilDiv(cols, tileCols)]
    const area = tileRows * tileCols * run
    const depth = down * across > 1 ? 1 : evenTile(batch, cores, room / (tileRows * tileCols))
    const tiles = ceilDiv(batch, depth) * down * across

    return {
      blockDim: wakesAll ? vectorCores(chip) : Math.min(cores, tiles),
      vector(k) {
        setUp(k, chip, 'vector')
        const loads = new Staging(k, 'VECIN', [dtype], depth * area, 1)
        const stores = new Staging(k, 'VECOUT', [dtype], depth * area, 1)
        for (const turn of k.range(turnsOf(k, tiles))) {
          const tile = tileAt(k, turn)
          const item = Math.floor(tile / (down * across)) * depth
          const [row, col] = [(Math.floor(tile / across) % down) * tileRows, (tile % across) * tileCols]
          const [items, height, width] = [
            Math.min(depth, batch - item),
            Math.min(tileRows, rows - row),
            Math.min(tileCols, cols - col),
          ]

          const [loaded] = loads.take()
          for (let at = 0; at < items; at++) {
            const from = x.at((((item + at) * sourceRows + row) * cols + col) * run)
            const shape = {
              rows: clamp(sourceRows - row, 0, height),
              cols: width * run,
              srcStride: cols * run,
              dstStride: tileCols * run,
            }
            k.DataCopyPad(loaded.at(at * area), from, shape)
          }
          loads.handOver()

          const [turned] = stores.take()
          for (let at = 0; at < items; at++) {
            for (let line = 0; line < Math.min(height, width); line += step) {
              const [r, c] = height <= width ? [line, 0] : [0, line]
              const src = loaded.at(at * area + (r * tileCols + c) * run)
              const dst = turned.at(at * area + (c * tileRows + r) * run)
              const [down, along] =
                height <= width ? [step, alignUp(width, step)] : [alignUp(height, step), step]
              if (run === 1) {
                k.Transpose(dst, src, { rows: down, cols: along, srcStride: tileCols, dstStride: tileRows })
              } else {
                const [srcStride, dstStride] = height <= width ? [run, tileRows * run] : [tileCols * run, run]
                k.DataCopy(dst, src, { rows: down * along, cols: run, srcStride, dstStride })
              }
            }
          }
          loads.release()

          stores.handOver()
          for (let at = 0; at < items; at++) {
            const to = y.at((((item + at) * cols + col) * rows + row) * run)
            const shape = {
              rows: width,
              cols: height * run,
              srcStride: tileRows * run,
              dstStride: rows * run,
            }
            k.DataCopyPad(to, turned.at(at * area), shape)
          }
          stores.release()
        }
      },
    }
  },
})

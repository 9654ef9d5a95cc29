import { alignDown, alignUp, BLOCK_BYTES, ceilDiv, defineKernel, int, memoryBytes } from 'pipescope/ascend'
import { evenTile, setUp, tileAt, turnsOf, vectorCoresFor } from './shared/library'

export default defineKernel({
  description: "A library's copy, slice, concatenation or gather: rows of bytes pass through UB unchanged.",
  params: {
    rows: int(1),
    rowBytes: int(1 << 20),
    srcStride: int(({ params }) => Number(params.rowBytes), { min: 0, description: 'Bytes from row to row' }),
    dstStride: int(({ params }) => Number(params.rowBytes)),
    buffers: int(2, { max: 2 }),
    rowsPerCopy: int(4095, { description: '1 where every row has an address of its own' }),
  },

  build({ chip, params: { rows, rowBytes, srcStride, dstStride, buffers, rowsPerCopy }, gm }) {
    const x = gm.input('x', 'uint8', Math.max(rows * srcStride, (rows - 1) * srcStride + rowBytes))
    const y = gm.output('y', 'uint8', Math.max(rows * dstStride, (rows - 1) * dstStride + rowBytes))
    const cores = vectorCoresFor(chip, rows * rowBytes)
    const room = alignDown(memoryBytes(chip, 'UB') / buffers, 512)
    const share = evenTile(rowBytes, ceilDiv(cores, rows), room)
    const pitch = alignUp(share, share < rowBytes ? 512 : BLOCK_BYTES)
    const tileRows = evenTile(rows, cores, room / pitch)
    const across = ceilDiv(rowBytes, pitch)
    const tiles = ceilDiv(rows, tileRows) * across

    return {
      blockDim: Math.min(cores, tiles),
      vector(k) {
        setUp(k, chip, 'vector')
        const queue = k.TQue('VECIN_VECOUT', buffers, 'uint8', tileRows * pitch)
        for (const turn of k.range(turnsOf(k, tiles))) {
          const tile = tileAt(k, turn)
          const [row, col] = [Math.floor(tile / across) * tileRows, (tile % across) * pitch]
          const [height, cols] = [Math.min(tileRows, rows - row), Math.min(pitch, rowBytes - col)]
          const buffer = queue.AllocTensor()
          for (const copy of k.range(ceilDiv(height, rowsPerCopy))) {
            const at = copy * rowsPerCopy
            const shape = { rows: Math.min(rowsPerCopy, height - at), cols, srcStride, dstStride: pitch }
            k.DataCopyPad(buffer.at(at * pitch), x.at((row + at) * srcStride + col), shape)
          }
          queue.EnQue(buffer)
          k.DataCopyPad(y.at(row * dstStride + col), queue.DeQue(), {
            rows: height,
            cols,
            srcStride: pitch,
            dstStride,
          })
          queue.FreeTensor(buffer)
        }
      },
    }
  },
})

import { alignDown, alignUp, BLOCK_BYTES, ceilDiv, defineKernel, int, memoryBytes } from 'pipescope/ascend'
import { evenTile, setUp, tileAt, turnsOf, vectorCoresFor } from './shared/library'

export default defineKernel({
  description: "A library's copy, slice, concatenation or gather: rows of bytes pass through UB unchanged.",
  params: {
    rows: int(1),
    rowBytes: int(1 << 20),
    srcStride: int(({ params }) => Number(params.rowBytes), { min: 0, description: 'Bytes from row to row' }),
    dstStride: int(({ params }) => Number(params.rowBytes)),
    pieces: int(1, { description: 'Tensors that are joined or split, each of `rows` rows' }),
    buffers: int(2, { max: 2 }),
    rowsPerCopy: int(4095, { description: '1 where every row has an address of its own' }),
  },

  build({ chip, params: { rows, rowBytes, srcStride, dstStride, pieces, buffers, rowsPerCopy }, gm }) {
    // Pieces lie side by side where their rows leave room for that, and otherwise one after another.
    const pieceBytes = (stride: number): number => (stride >= pieces * rowBytes ? rowBytes : rows * stride)
    const bytesOf = (stride: number): number =>
      Math.max(rows * stride, (pieces - 1) * pieceBytes(stride) + (rows - 1) * stride + rowBytes)
    const x = gm.input('x', 'uint8', bytesOf(srcStride))
    const y = gm.output('y', 'uint8', bytesOf(dstStride))
    const cores = vectorCoresFor(chip, pieces * rows * rowBytes)
    const room = alignDown(memoryBytes(chip, 'UB') / buffers, 512)
    const share = evenTile(rowBytes, ceilDiv(cores, pieces * rows), room)
    const pitch = alignUp(share, share < rowBytes ? 512 : BLOCK_BYTES)
    const tileRows = evenTile(rows, ceilDiv(cores, pieces), room / pitch)
    const across = ceilDiv(rowBytes, pitch)
    const tiles = pieces * ceilDiv(rows, tileRows) * across

    return {
      blockDim: Math.min(cores, tiles),
      vector(k) {
        setUp(k, chip, 'vector')
        const queue = k.TQue('VECIN_VECOUT', buffers, 'uint8', tileRows * pitch)
        for (const turn of k.range(turnsOf(k, tiles))) {
          const [tile, piece] = [Math.floor(tileAt(k, turn) / pieces), tileAt(k, turn) % pieces]
          const [row, col] = [Math.floor(tile / across) * tileRows, (tile % across) * pitch]
          const [height, cols] = [Math.min(tileRows, rows - row), Math.min(pitch, rowBytes - col)]
          const buffer = queue.AllocTensor()
          for (const copy of k.range(ceilDiv(height, rowsPerCopy))) {
            const at = copy * rowsPerCopy
            const shape = { rows: Math.min(rowsPerCopy, height - at), cols, srcStride, dstStride: pitch }
            k.DataCopyPad(
              buffer.at(at * pitch),
              x.at(piece * pieceBytes(srcStride) + (row + at) * srcStride + col),
              shape,
            )
          }
          queue.EnQue(buffer)
          k.DataCopyPad(y.at(piece * pieceBytes(dstStride) + row * dstStride + col), queue.DeQue(), {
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

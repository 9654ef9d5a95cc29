import { mmaShape, type Core, type GlobalMemory } from 'pipescope/tilecore'
import { chunkOf, multiplyStep, storeChunk } from './outer-product'
import { declareProduct, type Product } from './product'

export interface Streaming {
  m: number
  n: number
  k: number
  chunkM: number
  chunkN: number
  chunkK: number
  buffers: number
}

/** How the chunks of C are dealt to the PEs: whole rows of them, whole columns, or one by one. */
export interface Split {
  pes: number
  along: 'm' | 'n' | 'both'
}

export const declareStreamed = (gm: GlobalMemory, sizes: Streaming): Product =>
  declareProduct(gm, mmaShape(), sizes, { m: sizes.chunkM, n: sizes.chunkN, k: sizes.chunkK })

/** The DTE brings chunks of A and B into a ring of buffers in L2B, while TMAC works on an earlier one. */
export function multiplyStreamed(k: Core, product: Product, sizes: Streaming, { pes, along }: Split): void {
  const { buffers } = sizes
  const { shape, steps, aTile, bTile } = product
  const chunk = chunkOf(k, product, sizes.chunkM, sizes.chunkN)
  const [rows, cols, depth] = [chunk.a.length, chunk.b.length, sizes.chunkK / shape.k]
  const [aSize, bSize] = [rows * depth * aTile, cols * depth * bTile]
  const aRing = k.buffer('fp16', buffers * aSize)
  const bRing = k.buffer('fp16', buffers * bSize)
  const [down, across, turns] = [product.rows / rows, product.cols / cols, steps / depth]
  const together = { m: across, n: down, both: 1 }[along]
  const [first, end] = [k.pe, k.pe + 1].map(
    (pe) => Math.ceil((pe * down * across) / together / pes) * together,
  )

  function fetch(row: number, col: number, turn: number): void {
    if (turn < turns) {
      const aShape = { rows, cols: depth * aTile, srcStride: steps * aTile }
      const bShape = { rows: cols, cols: depth * bTile, srcStride: steps * bTile }
      k.copy(aRing.at((turn % buffers) * aSize), product.a.at((row * steps + turn * depth) * aTile), aShape)
      k.copy(bRing.at((turn % buffers) * bSize), product.b.at((col * steps + turn * depth) * bTile), bShape)
    }
    k.commit()
  }

  for (const own of k.range(end - first, { period: 1 })) {
    const at = first + own
    const row = rows * (along === 'n' ? at % down : Math.floor(at / across))
    const col = cols * (along === 'n' ? Math.floor(at / down) : at % across)
    k.twait('load')
    for (let turn = 0; turn < buffers - 1; turn++) fetch(row, col, turn)
    for (const turn of k.range(turns, { period: buffers })) {
      // The buffer that is filled next was read in the last turn.
      k.twait('load')
      fetch(row, col, turn + buffers - 1)
      k.twait('copy', buffers - 1)
      for (let step = 0; step < depth; step++) {
        const column = aRing.at((turn % buffers) * aSize + step * aTile)
        const line = bRing.at((turn % buffers) * bSize + step * bTile)
        multiplyStep(k, chunk, [column, line], depth, { accumulate: turn + step > 0 })
      }
    }
    storeChunk(k, chunk, row, col)
  }
}

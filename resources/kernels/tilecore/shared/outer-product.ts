import { int, requires, type Core, type Tensor, type Tile } from 'pipescope/tilecore'
import type { Product } from './product'

const side = (name: string, most: number): ReturnType<typeof int> =>
  int(({ params }) => Math.min(most, Math.ceil(Number(params[name]) / 32) * 32), {
    multipleOf: 32,
    tune: [32, 64, 128, 192, 256],
  })

export const chunkParams = { chunkM: side('m', 128), chunkN: side('n', 64) }

/** A chunk of C in registers, with one column of A and one row of B. */
export interface Chunk {
  product: Product
  a: Tile[]
  b: Tile[]
  c: Tile[]
}

export function chunkOf(k: Core, product: Product, chunkM: number, chunkN: number): Chunk {
  const { m, n, aRegisters, bRegisters, cRegisters } = product.shape
  const [rows, cols] = [chunkM / m, chunkN / n]
  requires(Number.isInteger(rows) && Number.isInteger(cols), 'A chunk must be a whole number of tiles.')
  const all = k.registers(rows * aRegisters + cols * bRegisters + rows * cols * cRegisters)
  const tiles = (from: number, length: number, size: number): Tile[] =>
    Array.from({ length }, (_, at) => all.at(from + at * size, size))
  return {
    product,
    a: tiles(0, rows, aRegisters),
    b: tiles(rows * aRegisters, cols, bRegisters),
    c: tiles(rows * aRegisters + cols * bRegisters, rows * cols, cRegisters),
  }
}

/** One step of K. Neighbouring tiles of the column and of the row lie `pitch` tiles apart. */
export function multiplyStep(
  k: Core,
  { product, a, b, c }: Chunk,
  [column, row]: Tensor[],
  pitch: number,
  { accumulate, inOrderOfUse = true }: { accumulate: boolean; inOrderOfUse?: boolean },
): void {
  const { shape, aTile, bTile } = product
  const early = inOrderOfUse ? 1 : a.length
  for (let i = 0; i < early; i++) k.load(a[i], column.at(i * pitch * aTile))
  for (let j = 0; j < b.length; j++) k.load(b[j], row.at(j * pitch * bTile))
  for (let i = early; i < a.length; i++) k.load(a[i], column.at(i * pitch * aTile))
  const options = { shape, accumulate }
  for (let i = 0; i < a.length; i++)
    for (let j = 0; j < b.length; j++) k.mma(c[i * b.length + j], a[i], b[j], options)
}

/** `row` and `col` count tiles. */
export function storeChunk(k: Core, { product, b, c }: Chunk, row: number, col: number): void {
  for (let at = 0; at < c.length; at++) {
    const tile = (row + Math.floor(at / b.length)) * product.cols + col + (at % b.length)
    k.store(product.c.at(tile * product.cTile), c[at])
  }
}

import {
  alignUp,
  choice,
  FORMATS,
  fp6At,
  REGISTER_BYTES,
  type Core,
  type GlobalMemory,
  type MmaShape,
  type Tensor,
} from 'pipescope/tilecore'

export const operandParams = {
  format: choice(FORMATS),
  shape: choice(['32', '16', '8'], '32', { description: 'Rows of one MMA.' }),
  source: choice(['L2B', 'GM'], 'L2B', {
    description: 'Where the loads read. L2B is filled once, at the start.',
  }),
}

/**
 * C = A x B with each matrix stored tile by tile: A by row and step, B by column and step, C by row and column.
 * `rows`, `cols` and `steps` count tiles; `aTile`, `bTile` and `cTile` are the elements of one.
 */
export interface Product {
  shape: MmaShape
  rows: number
  cols: number
  steps: number
  aTile: number
  bTile: number
  cTile: number
  a: Tensor
  b: Tensor
  c: Tensor
}

interface Sizes {
  m: number
  n: number
  k: number
}

/** Each side is rounded up to a whole number of `unit`. */
export function declareProduct(gm: GlobalMemory, shape: MmaShape, size: Sizes, unit: Sizes): Product {
  const [rows, cols, steps] = (['m', 'n', 'k'] as const).map(
    (side) => alignUp(size[side], unit[side]) / shape[side],
  )
  const isPacked = shape.format === 'mxf6'
  const dtype = isPacked ? 'uint8' : 'fp16'
  const perRegister = isPacked ? REGISTER_BYTES : REGISTER_BYTES / 2
  const [aTile, bTile, cTile] = [
    shape.aRegisters * perRegister,
    shape.bRegisters * perRegister,
    shape.m * shape.n,
  ]
  const fill = isPacked ? (_: number, random: () => number): number => Math.floor(random() * 256) : undefined
  const a = gm.input('a', dtype, rows * steps * aTile, { fill })
  const b = gm.input('b', dtype, cols * steps * bTile, { fill })
  return {
    shape,
    rows,
    cols,
    steps,
    aTile,
    bTile,
    cTile,
    a,
    b,
    c: gm.output('c', 'fp32', rows * cols * cTile),
  }
}

export function multiplied(product: Product, inputs: Record<string, Float64Array>): Float64Array {
  const { shape, rows, cols, steps, cTile } = product
  const { m, n, k, format } = shape
  const [a, b] = [inputs.a, inputs.b].map((stored) =>
    format === 'mxf6'
      ? Float64Array.from({ length: (stored.length * 8) / 6 }, (_, at) => fp6At(stored, at))
      : stored,
  )
  return Float64Array.from({ length: rows * cols * cTile }, (_, at) => {
    const [tile, inTile] = [Math.floor(at / cTile), at % cTile]
    let total = 0
    for (let step = 0; step < steps; step++) {
      const left = ((Math.floor(tile / cols) * steps + step) * m + Math.floor(inTile / n)) * k
      const right = (((tile % cols) * steps + step) * n + (inTile % n)) * k
      for (let depth = 0; depth < k; depth++) total += a[left + depth] * b[right + depth]
    }
    return total
  })
}

/** A and B where the loads are to find them. */
export function operandsIn(k: Core, { a, b }: Product, source: string): Tensor[] {
  if (source === 'GM') return [a, b]
  const staged = [k.buffer(a.dtype, a.length), k.buffer(b.dtype, b.length)]
  k.copy(staged[0], a, a.length)
  k.copy(staged[1], b, b.length)
  k.commit()
  k.twait('copy')
  return staged
}

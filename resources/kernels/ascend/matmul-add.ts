import { ceilDiv, cubeCores, defineKernel, FRACTAL, int, type Tensor } from 'pipescope/ascend'

const TILE = 128

export default defineKernel({
  description:
    'y[m, n] = a[m, k] x b[k, n] + c[m, n], apart and fused. After the component-roofline study (ASPLOS 2025).',
  chips: ['ascend-910a', 'ascend-310p3', 'ascend-310'],
  variants: {
    baseline: 'Writes the whole product to GM, then reads it back to add c.',
    op: 'Adds c to each tile of the product while it is in UB.',
  },
  defaultVariant: 'op',
  params: {
    m: int(2048),
    n: int(2048, { multipleOf: FRACTAL }),
    k: int(512, { multipleOf: FRACTAL }),
    cores: int(({ chip }) => cubeCores(chip), { tune: [1, 2, 4, 8, 16, 32] }),
  },
  checkParams: { m: 150, n: 272, k: 144, cores: 2 },

  build({ variant, params: { m, n, k: depth, cores }, gm }) {
    const a = gm.input('a', 'fp16', m * depth)
    const b = gm.input('b', 'fp16', depth * n)
    const c = gm.input('c', 'fp16', m * n)
    const y = gm.output('y', 'fp16', m * n, { tolerance: { relative: 4e-3, absolute: 4e-3 } })
    const product = variant === 'op' ? undefined : gm.workspace('product', 'fp16', m * n)

    return {
      blockDim: cores,
      reference: (inputs) => ({
        y: inputs.c.map((addend, at) => {
          let total = addend
          for (let step = 0; step < depth; step++)
            total += inputs.a[Math.floor(at / n) * depth + step] * inputs.b[step * n + (at % n)]
          return total
        }),
      }),
      cube(k) {
        const aPanels = k.TQue('A1', 2, 'fp16', TILE * TILE)
        const bPanels = k.TQue('B1', 2, 'fp16', TILE * TILE)
        const aTiles = k.TQue('A2', 2, 'fp16', TILE * TILE)
        const bTiles = k.TQue('B2', 2, 'fp16', TILE * TILE)
        const sums = k.TQue('CO1', 2, 'fp32', TILE * TILE)
        const addends = k.TQue('VECIN', 4, 'fp16', TILE * TILE)
        const results = k.TQue('VECOUT', 2, 'fp16', TILE * TILE)
        const turns = Math.max(0, ceilDiv(ceilDiv(m, TILE) * ceilDiv(n, TILE) - k.GetBlockIdx(), cores))

        function tileOf(turn: number): { row: number; col: number; rows: number; cols: number } {
          const tile = turn * cores + k.GetBlockIdx()
          const [row, col] = [Math.floor(tile / ceilDiv(n, TILE)) * TILE, (tile % ceilDiv(n, TILE)) * TILE]
          return { row, col, rows: Math.min(TILE, m - row), cols: Math.min(TILE, n - col) }
        }

        function multiply(turn: number, result: Tensor): void {
          const { row, col, rows, cols } = tileOf(turn)
          const sum = sums.AllocTensor()
          for (const step of k.range(ceilDiv(depth, TILE))) {
            const length = Math.min(TILE, depth - step * TILE)
            const [aPanel, bPanel] = [aPanels.AllocTensor(), bPanels.AllocTensor()]
            k.DataCopy(aPanel, a.at(row * depth + step * TILE), { rows, cols: length, srcStride: depth })
            aPanels.EnQue(aPanel)
            k.DataCopy(bPanel, b.at(step * TILE * n + col), { rows: length, cols, srcStride: n })
            bPanels.EnQue(bPanel)
            const [aTile, bTile] = [aTiles.AllocTensor(), bTiles.AllocTensor()]
            k.LoadData(aTile, aPanels.DeQue(), { rows, cols: length })
            aPanels.FreeTensor(aPanel)
            aTiles.EnQue(aTile)
            k.LoadData(bTile, bPanels.DeQue(), { rows: length, cols })
            bPanels.FreeTensor(bPanel)
            bTiles.EnQue(bTile)
            k.Mmad(sum, aTiles.DeQue(), bTiles.DeQue(), { m: rows, n: cols, k: length, accumulate: step > 0 })
            aTiles.FreeTensor(aTile)
            bTiles.FreeTensor(bTile)
          }
          sums.EnQue(sum)
          k.Fixpipe(result, sums.DeQue(), { m: rows, n: cols })
          sums.FreeTensor(sum)
        }

        function load(turn: number, from: Tensor): Tensor {
          const { row, col, rows, cols } = tileOf(turn)
          const addend = addends.AllocTensor()
          k.DataCopy(addend, from.at(row * n + col), { rows, cols, srcStride: n })
          addends.EnQue(addend)
          return addends.DeQue()
        }

        function addC(turn: number, result: Tensor, partial: Tensor): void {
          const { rows, cols } = tileOf(turn)
          const addend = load(turn, c)
          k.Add(result, partial, addend, rows * cols)
          addends.FreeTensor(addend)
        }

        function store(turn: number, to: Tensor, result: Tensor): void {
          const { row, col, rows, cols } = tileOf(turn)
          results.EnQue(result)
          k.DataCopy(to.at(row * n + col), results.DeQue(), { rows, cols, dstStride: n })
          results.FreeTensor(result)
        }

        for (const turn of k.range(turns, { period: 4 })) {
          const result = results.AllocTensor()
          multiply(turn, result)
          if (!product) addC(turn, result, result)
          store(turn, product ?? y, result)
        }
        if (!product) return

        // A core reads back only the tiles that it wrote itself.
        k.PipeBarrier('ALL')
        for (const turn of k.range(turns)) {
          const result = results.AllocTensor()
          const partial = load(turn, product)
          addC(turn, result, partial)
          addends.FreeTensor(partial)
          store(turn, y, result)
        }
      },
    }
  },
})

import { ceilDiv, cubeCores, defineKernel, FRACTAL, int, isCoupled } from 'pipescope/ascend'

/** Few enough that the cores' own pipes are the limit, not the memory that they share. */
const DEFAULT_CORES = 4
const FILTER = 3
const PAD = 1
/** Channels come in planes of 16. The filters of a plane are diagonal blocks of a [9 x 16, 16] matrix. */
const C0 = FRACTAL
const DEPTH = FILTER * FILTER * C0
const STEPS = ['baseline', 'ais', 'rus', 'pp', 'itg']

export default defineKernel({
  description:
    'A 3x3 depthwise convolution of [images, channels / 16, side, side, 16] on the cube unit. After the component-roofline study (ASPLOS 2025).',
  chips: ['ascend-910a', 'ascend-910b1', 'ascend-910b2', 'ascend-910b2c', 'ascend-910b3', 'ascend-910b4'],
  variants: {
    baseline: 'Loads a plane row by row, convolves it and stores it, with barriers between the steps.',
    ais: 'Issues the next load as soon as the last reader of its buffer, ahead of the drain and the store.',
    rus: 'Also drops the barriers, which guard nothing that the flags do not.',
    pp: 'Also keeps two planes in L1, so that one is loaded while the other is read.',
    itg: 'Also loads a plane with one copy.',
  },
  defaultVariant: 'itg',
  params: {
    images: int(32),
    channels: int(96, { multipleOf: C0 }),
    side: int(56, { description: 'Height and width of the input' }),
    stride: int(2),
    pixels: int(112, { multipleOf: FRACTAL, description: 'Output pixels per Mmad', tune: [16, 32, 64, 112] }),
    cores: int(({ chip }) => Math.min(DEFAULT_CORES, cubeCores(chip)), { tune: [1, 2, 4, 8, 16, 32] }),
  },
  checkParams: { images: 3, channels: 48, side: 13, pixels: 16, cores: 2 },

  build({ chip, variant, params: { images, channels, side, stride, pixels, cores }, gm }) {
    const has = (step: string): boolean => STEPS.indexOf(variant) >= STEPS.indexOf(step)
    const outSide = Math.floor((side + 2 * PAD - FILTER) / stride) + 1
    const [inPlane, outPixels] = [side * side * C0, outSide * outSide]
    const planes = (images * channels) / C0
    const filtersOf = (plane: number): number => (plane % (channels / C0)) * DEPTH * C0
    const x = gm.input('x', 'fp16', planes * inPlane)
    const w = gm.input('w', 'fp16', channels * DEPTH, {
      fill: (at, random) => (Math.floor(at / C0) % C0 === at % C0 ? random() * 2 - 1 : 0),
    })
    const y = gm.output('y', 'fp16', planes * outPixels * C0)
    const map = { height: side, width: side, outWidth: outSide, stride, padTop: PAD, padLeft: PAD }
    const unfolding = { ...map, filterHeight: FILTER, filterWidth: FILTER, cols: DEPTH }

    return {
      blockDim: cores,
      reference: (inputs) => ({
        y: Float64Array.from({ length: y.length }, (_, at) => {
          const [channel, pixel, plane] = [
            at % C0,
            Math.floor(at / C0) % outPixels,
            Math.floor(at / C0 / outPixels),
          ]
          let total = 0
          for (let tap = 0; tap < FILTER * FILTER; tap++) {
            const row = Math.floor(pixel / outSide) * stride + Math.floor(tap / FILTER) - PAD
            const col = (pixel % outSide) * stride + (tap % FILTER) - PAD
            if (Math.min(row, col) < 0 || Math.max(row, col) >= side) continue
            const weight = inputs.w[filtersOf(plane) + (tap * C0 + channel) * C0 + channel]
            total += weight * inputs.x[plane * inPlane + (row * side + col) * C0 + channel]
          }
          return total
        }),
      }),
      cube(k) {
        const maps = k.TQue('A1', has('pp') ? 2 : 1, 'fp16', inPlane)
        const filters = k.TQue('B1', has('pp') ? 2 : 1, 'fp16', DEPTH * C0)
        const aTiles = k.TQue('A2', 2, 'fp16', pixels * DEPTH)
        const bTiles = k.TQue('B2', 1, 'fp16', DEPTH * C0)
        const sums = k.TQue('CO1', 1, 'fp32', outPixels * C0)
        const staging = isCoupled(chip) ? k.TQue('VECOUT', 1, 'fp16', outPixels * C0) : undefined
        const turns = Math.max(0, ceilDiv(planes - k.GetBlockIdx(), cores))
        const perCopy = has('itg') ? inPlane : side * C0

        function load(plane: number): void {
          const into = maps.AllocTensor()
          for (let at = 0; at < inPlane; at += perCopy)
            k.DataCopy(into.at(at), x.at(plane * inPlane + at), perCopy)
          maps.EnQue(into)
          const filter = filters.AllocTensor()
          k.DataCopy(filter, w.at(filtersOf(plane)), DEPTH * C0)
          filters.EnQue(filter)
        }

        if (has('ais') && turns > 0) load(k.GetBlockIdx())
        for (const turn of k.range(turns)) {
          const plane = turn * cores + k.GetBlockIdx()
          if (!has('ais')) load(plane)

          const filter = filters.DeQue()
          const bTile = bTiles.AllocTensor()
          k.LoadData(bTile, filter, { rows: DEPTH, cols: C0 })
          filters.FreeTensor(filter)
          bTiles.EnQue(bTile)
          bTiles.DeQue()
          const image = maps.DeQue()
          const sum = sums.AllocTensor()
          for (let firstRow = 0; firstRow < outPixels; firstRow += pixels) {
            if (!has('rus')) k.PipeBarrier('ALL')
            const rows = Math.min(pixels, outPixels - firstRow)
            const aTile = aTiles.AllocTensor()
            k.Load3D(aTile, image, { ...unfolding, firstRow, rows })
            aTiles.EnQue(aTile)
            k.Mmad(sum.at(firstRow * C0), aTiles.DeQue(), bTile, { m: rows, n: C0, k: DEPTH })
            aTiles.FreeTensor(aTile)
          }
          maps.FreeTensor(image)
          bTiles.FreeTensor(bTile)
          if (has('ais') && turn + 1 < turns) load(plane + cores)

          sums.EnQue(sum)
          const result = y.at(plane * outPixels * C0)
          if (staging) {
            // A coupled core has no FixPipe: the result leaves through UB.
            const staged = staging.AllocTensor()
            k.Fixpipe(staged, sums.DeQue(), { m: outPixels, n: C0 })
            staging.EnQue(staged)
            k.DataCopy(result, staging.DeQue(), outPixels * C0)
            staging.FreeTensor(staged)
          } else {
            k.Fixpipe(result, sums.DeQue(), { m: outPixels, n: C0 })
          }
          sums.FreeTensor(sum)
          if (!has('rus')) k.PipeBarrier('ALL')
        }
      },
    }
  },
})

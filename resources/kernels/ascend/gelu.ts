import { ceilDiv, defineKernel, int, vectorCores } from 'pipescope/ascend'

/** GeLU(x) = x (1 + tanh u) / 2, with u = x (LINEAR + CUBIC x^2). */
const LINEAR = Math.sqrt(2 / Math.PI)
const CUBIC = 0.044715 * LINEAR
/** The exponential of anything larger overflows FP16. */
const LARGEST_EXPONENT = 11

export default defineKernel({
  description: 'y = GeLU(x), in its tanh form. After the component-roofline study (ASPLOS 2025).',
  chips: [
    'ascend-910a',
    'ascend-910b1',
    'ascend-910b2',
    'ascend-910b2c',
    'ascend-910b3',
    'ascend-910b4',
    'ascend-310p3',
    'ascend-310',
  ],
  variants: {
    baseline: 'Follows the formula, with tanh u as (e^2u - 1) / (e^2u + 1).',
    ea: 'Computes the same function as x / (1 + e^-2u), in 7 instructions rather than 13.',
  },
  defaultVariant: 'ea',
  params: {
    n: int(8 * 1024 * 1024),
    tile: int(8192, {
      multipleOf: 16,
      description: 'Elements per copy',
      tune: [1024, 2048, 4096, 8192, 14336],
    }),
    cores: int(({ chip }) => vectorCores(chip), { tune: [1, 2, 4, 8, 16, 32] }),
  },
  checkParams: { n: 5003, tile: 256, cores: 3 },

  build({ variant, params: { n, tile, cores }, gm }) {
    const x = gm.input('x', 'fp16', n, { fill: (_, random) => random() * 12 - 6 })
    const y = gm.output('y', 'fp16', n, { tolerance: { relative: 4e-3, absolute: 3e-3 } })

    return {
      blockDim: cores,
      reference: (inputs) => ({
        y: inputs.x.map((value) => (value * (1 + Math.tanh(LINEAR * value + CUBIC * value ** 3))) / 2),
      }),
      vector(k) {
        const inputs = k.TQue('VECIN', 2, 'fp16', tile)
        const outputs = k.TQue('VECOUT', 2, 'fp16', tile)
        const u = k.TBuf('UB', 'fp16', tile)

        for (const turn of k.range(Math.max(0, ceilDiv(ceilDiv(n, tile) - k.GetBlockIdx(), cores)))) {
          const offset = (turn * cores + k.GetBlockIdx()) * tile
          const count = Math.min(tile, n - offset)
          const xTile = inputs.AllocTensor()
          k.DataCopyPad(xTile, x.at(offset), count)
          inputs.EnQue(xTile)

          inputs.DeQue()
          const yTile = outputs.AllocTensor()
          k.Mul(u, xTile, xTile, count)
          if (variant === 'ea') {
            k.Muls(u, u, -2 * CUBIC, count)
            k.Adds(u, u, -2 * LINEAR, count)
            k.Mul(u, u, xTile, count)
            k.Exp(u, u, count)
            k.Adds(u, u, 1, count)
            k.Div(yTile, xTile, u, count)
          } else {
            k.Muls(u, u, CUBIC, count)
            k.Adds(u, u, LINEAR, count)
            k.Mul(u, u, xTile, count)
            k.Muls(u, u, 2, count)
            k.Mins(u, u, LARGEST_EXPONENT, count)
            k.Exp(u, u, count)
            k.Adds(yTile, u, -1, count)
            k.Adds(u, u, 1, count)
            k.Div(yTile, yTile, u, count)
            k.Adds(yTile, yTile, 1, count)
            k.Muls(yTile, yTile, 0.5, count)
            k.Mul(yTile, yTile, xTile, count)
          }
          inputs.FreeTensor(xTile)
          outputs.EnQue(yTile)

          k.DataCopyPad(y.at(offset), outputs.DeQue(), count)
          outputs.FreeTensor(yTile)
        }
      },
    }
  },
})

import {
  alignDown,
  alignUp,
  BLOCK_BYTES,
  ceilDiv,
  choice,
  defineKernel,
  DTYPE_BYTES,
  int,
  memoryBytes,
  REPEAT_BYTES,
  vectorCores,
  vectorSupports,
  type Chip,
  type Dtype,
} from 'pipescope/ascend'

const LARGEST_DEFAULT_TILE = 16384

/** Types that the vector unit cannot add go through a wider one. */
function computeType(chip: Chip, dtype: Dtype): Dtype {
  if (vectorSupports(chip, 'Add', dtype)) return dtype
  return dtype === 'int8' ? 'fp16' : 'fp32'
}

/** The largest tile of which two copies of x, y and z fit in UB. */
function defaultTile(chip: Chip, dtype: Dtype, spareBytes: number): number {
  const wide = computeType(chip, dtype)
  const bytesPerElement = 6 * DTYPE_BYTES[dtype] + (wide === dtype ? 0 : 2 * DTYPE_BYTES[wide])
  const fitting = (memoryBytes(chip, 'UB') - spareBytes) / bytesPerElement
  return Math.min(LARGEST_DEFAULT_TILE, alignDown(fitting, REPEAT_BYTES / DTYPE_BYTES[dtype]))
}

export default defineKernel({
  description: 'z = x + y, from a scalar loop to a tuned vector kernel.',
  chips: [
    'ascend-910b1',
    'ascend-910b2',
    'ascend-910b2c',
    'ascend-910b3',
    'ascend-910b4',
    'ascend-910a',
    'ascend-310p3',
    'ascend-310',
  ],
  variants: {
    scalar: 'Adds one element at a time on the scalar unit.',
    'single-buffer': 'Vector adds; with one buffer per tensor, each load waits for the add before it.',
    'double-buffer': 'Two buffers per tensor, so that loads, adds and stores overlap.',
    'l2-bypass': 'The inputs, read once, bypass L2 and leave it to the output.',
    'no-bank-conflict': 'Also offsets y in UB, so that it is read from other bank groups than x.',
  },
  defaultVariant: 'double-buffer',
  params: {
    n: int(8192 * 8192, { description: 'Elements' }),
    dtype: choice(['fp16', 'bf16', 'fp32', 'int8', 'int16', 'int32']),
    tile: int(
      ({ chip, variant, params }) =>
        defaultTile(chip, params.dtype as Dtype, variant === 'no-bank-conflict' ? 2 * REPEAT_BYTES : 0),
      {
        description: 'Elements per copy',
        tune: [1024, 2048, 4096, 8192, 12288, 16256, 16384],
      },
    ),
    cores: int(({ chip }) => vectorCores(chip), {
      description: 'Vector cores',
      tune: [1, 2, 4, 8, 16, 20, 24, 32, 40, 48],
    }),
  },
  checkParams: { n: 20_003, tile: 128 },

  build({ chip, variant, params: { n, dtype, tile, cores }, gm }) {
    const x = gm.input('x', dtype, n)
    const y = gm.input('y', dtype, n)
    const z = gm.output('z', dtype, n)
    const perCore = alignUp(ceilDiv(n, cores), BLOCK_BYTES / DTYPE_BYTES[dtype])
    const wide = computeType(chip, dtype)
    const isSerial = variant === 'scalar' || variant === 'single-buffer'
    const depth = isSerial ? 1 : 2
    const hint = {
      l2: variant === 'l2-bypass' || variant === 'no-bank-conflict' ? 'bypass' : 'normal',
    } as const

    return {
      blockDim: cores,
      reference: (inputs) => ({ z: inputs.x.map((value, at) => value + inputs.y[at]) }),
      vector(k) {
        const xQueue = k.TQue('VECIN', depth, dtype, tile)
        if (variant === 'no-bank-conflict') {
          // One repeat covers half of the bank groups, so y must start an odd number of repeats after x.
          const usedBytes = memoryBytes(chip, 'UB') - k.FreeBytes('UB')
          k.TBuf('UB', 'uint8', (3 * REPEAT_BYTES - (usedBytes % (2 * REPEAT_BYTES))) % (2 * REPEAT_BYTES))
        }
        const yQueue = k.TQue('VECIN', depth, dtype, tile)
        const zQueue = k.TQue('VECOUT', depth, dtype, tile)
        const xWide = k.TBuf('UB', wide, wide === dtype ? 0 : tile)
        const yWide = k.TBuf('UB', wide, wide === dtype ? 0 : tile)
        const first = k.GetBlockIdx() * perCore
        const length = Math.max(0, Math.min(perCore, n - first))

        for (const step of k.range(ceilDiv(length, tile))) {
          const offset = first + step * tile
          const count = Math.min(tile, length - step * tile)

          const xIn = xQueue.AllocTensor()
          const yIn = yQueue.AllocTensor()
          k.DataCopyPad(xIn, x.at(offset), count, hint)
          k.DataCopyPad(yIn, y.at(offset), count, hint)
          xQueue.EnQue(xIn)
          yQueue.EnQue(yIn)

          const xTile = xQueue.DeQue()
          const yTile = yQueue.DeQue()
          const zTile = zQueue.AllocTensor()
          if (variant === 'scalar') {
            k.PipeBarrier('ALL')
            for (const at of k.range(count)) {
              const sum = k.Scalar(add, [k.GetValue(xTile, at), k.GetValue(yTile, at)])
              k.SetValue(zTile, at, sum)
            }
          } else if (wide === dtype) {
            k.Add(zTile, xTile, yTile, count)
          } else {
            k.Cast(xWide, xTile, count)
            k.Cast(yWide, yTile, count)
            k.Add(xWide, xWide, yWide, count)
            k.Cast(zTile, xWide, count)
          }
          zQueue.EnQue(zTile)
          xQueue.FreeTensor(xTile)
          yQueue.FreeTensor(yTile)

          const zOut = zQueue.DeQue()
          k.DataCopyPad(z.at(offset), zOut, count)
          zQueue.FreeTensor(zOut)
          if (variant === 'scalar') k.PipeBarrier('ALL')
        }
      },
    }
  },
})

function add(a: number, b: number): number {
  return a + b
}

import { BLOCK_BYTES, defineKernel, int, vectorCores } from 'pipescope/ascend'
import { CHIPS } from './msda/problem'

export default defineKernel({
  description:
    'Microbenchmark: every core gathers random pixels from an fp16 map in its UB, again and again.',
  chips: CHIPS,
  variants: {
    fused: 'Each offset reads two neighbouring pixels, as one fp32.',
    single: 'Each offset reads one pixel.',
  },
  params: {
    size: int(128, { min: 2, description: 'The side of the map' }),
    length: int(4096, { tune: [64, 256, 1024, 4096], description: 'Offsets in one gather' }),
    steps: int(1000, { description: 'Gathers on each core' }),
    cores: int(({ chip }) => vectorCores(chip)),
  },
  checkParams: { size: 13, length: 101, steps: 2 },

  build({ variant, params: { size, length, steps, cores }, gm }) {
    const width = variant === 'fused' ? 2 : 1
    const unit = variant === 'fused' ? 'fp32' : 'fp16'
    const map = gm.input('map', 'fp16', size * size)
    const offsets = gm.input('offsets', 'int32', length, {
      fill(_, random) {
        const offset = 2 * Math.floor(random() * (size * size - 1))
        // A pair must not cross a block.
        return width === 2 && offset % BLOCK_BYTES === BLOCK_BYTES - 2 ? offset - 2 : offset
      },
    })
    const gathered = gm.output('gathered', 'fp16', cores * width * length)

    return {
      blockDim: cores,
      reference: (inputs) => ({
        gathered: Float64Array.from(
          { length: gathered.length },
          (_, at) => inputs.map[inputs.offsets[Math.floor(at / width) % length] / 2 + (at % width)],
        ),
      }),
      vector(k) {
        const pixels = k.TBuf('UB', 'fp16', size * size)
        const indices = k.TBuf('UB', 'int32', length)
        const results = [0, 1].map(() => k.TBuf('UB', 'fp16', width * length))
        k.DataCopyPad(pixels, map, size * size)
        k.DataCopyPad(indices, offsets, length)
        k.PipeBarrier('ALL')
        for (const step of k.range(steps))
          k.Gather(results[step % 2].as(unit), pixels.as(unit), indices, length, 2 * size * size)
        k.PipeBarrier('ALL')
        k.DataCopyPad(gathered.at(k.GetBlockIdx() * width * length), results[0], width * length)
      },
    }
  },
})

import { alignUp, defineKernel, int, memoryBytes, requires, type Core } from 'pipescope/bang'
import { CHIPS, mapTiles, PIPELINING } from './shared/tiles'

export default defineKernel({
  description: 'y = sigmoid(x) on one core, with and without pipelining.',
  chips: CHIPS,
  variants: {
    serial: 'Load, compute and store take turns.',
    pipelined: 'The compiler overlaps them across iterations.',
    oversized: 'The same options, but a buffer of over half of NRAM loses the pipelining.',
    manual: 'Asynchronous copies, two buffers and a sync in each step.',
  },
  defaultVariant: 'pipelined',
  params: {
    n: int(1 << 22),
    tile: int(
      ({ chip, variant }) =>
        variant === 'oversized' ? alignUp(0.3 * memoryBytes(chip, 'NRAM'), 128) : 32768,
      {
        multipleOf: 128,
        tune: [8192, 32768, 65536, 163840],
      },
    ),
  },
  checkParams: { n: 1024, tile: 128 },

  build({ variant, params: { n, tile }, gm }) {
    const x = gm.input('x', 'fp16', n)
    const y = gm.output('y', 'fp16', n)
    requires(variant !== 'manual' || n % tile === 0, 'The manual pipeline needs n to be a multiple of tile.')

    function byHand(k: Core): void {
      const buffers = [k.nram('fp16', tile), k.nram('fp16', tile)]
      const tiles = n / tile
      for (const step of k.range(tiles + 2)) {
        const [moving, working] = [buffers[step % 2], buffers[(step + 1) % 2]]
        if (step >= 2) k.__memcpy_async(y.at((step - 2) * tile), moving, 2 * tile, 'NRAM2GDRAM')
        if (step < tiles) k.__memcpy_async(moving, x.at(step * tile), 2 * tile, 'GDRAM2NRAM')
        if (step >= 1 && step <= tiles) k.__bang_active_sigmoid(working, working, tile)
        k.__sync_io_move_compute()
      }
    }

    const plain = (k: Core): void =>
      mapTiles(k, y, [x], tile, ([a], count) => k.__bang_active_sigmoid(a, a, count))
    return {
      type: 'BLOCK',
      flags: variant === 'serial' ? '-O2' : PIPELINING,
      kernel: variant === 'manual' ? byHand : plain,
      reference: (inputs) => ({ y: inputs.x.map((value) => 1 / (1 + Math.exp(-value))) }),
    }
  },
})

import { ceilDiv, choice, coresOf, defineKernel, int, isFloat, lanesOf } from 'pipescope/ppl'

export default defineKernel({
  description: "z = x + 0.25, or x + y: the four steps of the PPL guide's ladder.",
  chips: ['bm1690', 'bm1684x', 'bm1688', 'sg2380'],
  variants: {
    plain: 'The tensor keeps its channels, which may leave lanes idle.',
    'lane-aligned': 'It is reshaped to one channel for each lane.',
    pipelined: 'enable_pipeline overlaps the copies with the adds.',
    'multi-core': 'Each core takes a share of W.',
  },
  defaultVariant: 'multi-core',
  params: {
    n: int(8 * 32 * 4096),
    channels: int(({ chip }) => lanesOf(chip) / 2, { description: 'C of the plain variant' }),
    tile: int(8 * 32 * 512, { multipleOf: 64, tune: [8192, 32768, 131072, 262144] }),
    dtype: choice(['fp16', 'bf16', 'fp32', 'int8', 'int16', 'int32']),
    addend: choice(['scalar', 'tensor']),
  },
  checkParams: { n: 20011, tile: 512 },

  build({ chip, variant, params: { n, channels, tile, dtype, addend }, gm }) {
    const inputs = (addend === 'tensor' ? ['x', 'y'] : ['x']).map((name) => gm.input(name, dtype, n))
    const z = gm.output('z', dtype, n)
    const scalar = isFloat(dtype) ? 0.25 : 1
    const c = variant === 'plain' ? channels : lanesOf(chip)
    const [width, blockW] = [Math.floor(n / c), ceilDiv(tile, c)]
    return {
      cores: variant === 'multi-core' ? coresOf(chip) : 1,
      reference: ({ x, y }) => ({ z: x.map((value, at) => value + (y?.[at] ?? scalar)) }),
      kernel(k) {
        const buffers = [z, ...inputs].map(() => k.tensor(dtype, [1, c, 1, blockW]))

        function addBlock(base: number, rows: number, pitch: number, from: number, count: number): void {
          const shape = [1, rows, 1, count] as const
          const [result, ...sources] = buffers.map((buffer) => buffer.view(shape))
          const [output, ...windows] = [z, ...inputs].map((tensor) =>
            k.gtensor([1, rows, 1, pitch], tensor.at(base)).sub_view(shape, [0, 0, 0, from]),
          )
          for (const [at, source] of sources.entries()) k.dma.load(source, windows[at])
          k.tiu[isFloat(dtype) ? 'fadd' : 'add'](result, sources[0], sources[1] ?? scalar)
          k.dma.store(output, result)
        }

        const share = ceilDiv(width, k.get_core_num())
        const first = k.get_core_index() * share
        const end = Math.min(width, first + share)
        for (const turn of k.range(Math.max(0, ceilDiv(end - first, blockW)))) {
          if (variant === 'pipelined' || variant === 'multi-core') k.enable_pipeline()
          const from = first + turn * blockW
          addBlock(0, c, width, from, Math.min(blockW, end - from))
        }
        // Rounding W up instead would run out of bounds.
        if (n % c > 0 && k.get_core_index() === 0) addBlock(c * width, n % c, 1, 0, 1)
      },
    }
  },
})

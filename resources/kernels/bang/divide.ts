import { defineKernel, int, widestUnion } from 'pipescope/bang'
import { CHIPS, mapTiles } from './shared/tiles'

export default defineKernel({
  description: 'z = x / y by scalar divides, on one core and on all.',
  chips: CHIPS,
  variants: { block: 'A BLOCK task: one core.', union: 'The widest UNION task of the chip.' },
  defaultVariant: 'union',
  params: { n: int(65536), tile: int(4096, { multipleOf: 128, tune: [512, 1024, 4096] }) },
  checkParams: { n: 4096, tile: 128 },

  build({ chip, variant, params: { n, tile }, gm }) {
    const x = gm.input('x', 'fp16', n)
    const y = gm.input('y', 'fp16', n, { fill: (_, random) => 1 + random() })
    const z = gm.output('z', 'fp16', n)
    return {
      type: variant === 'block' ? 'BLOCK' : widestUnion(chip),
      reference: (inputs) => ({ z: inputs.x.map((value, at) => value / inputs.y[at]) }),
      kernel(k) {
        mapTiles(k, z, [x, y], tile, ([a, b], count) => {
          for (const at of k.range(count)) k.scalar('div', a.at(at), a.at(at), b.at(at))
        })
      },
    }
  },
})

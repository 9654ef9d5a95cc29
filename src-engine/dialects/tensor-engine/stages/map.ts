import { ceilDiv } from '../../../arithmetic'
import { DTYPE_BYTES } from '../../../program/dtypes'
import { kernelRuntime } from '../../../program/kernel-runtime'
import type { Chip } from '../../ascend'
import type { TeTensor } from '../graph'
import { Fusion, Slots } from './fusion'
import { digitsOf, type Stage } from './stage'
import type { View } from './tile-grid'

/** Computes element-wise nodes of one shape together, and writes each to its view. */
export function mapStage(
  chip: Chip,
  outputs: Map<TeTensor, View>,
  viewOf: (node: TeTensor) => View | undefined,
): Stage {
  const roots = [...outputs.keys()]
  const fusion = new Fusion(roots, viewOf, [...outputs.values()], roots)
  const { grid } = fusion
  const shape = fusion.chooseTile(
    chip,
    [...roots, ...roots].map(({ dtype }) => DTYPE_BYTES[dtype]),
  )
  const counts = [grid.planes, ceilDiv(grid.rows, shape.rows), ceilDiv(grid.cols, shape.cols)]
  const slots = new Slots(roots, shape.rows * shape.pitch)

  return {
    unit: 'vector',
    items: counts[0] * counts[1] * counts[2],
    open(k) {
      const compute = fusion.open(k, shape)
      const results = k.TQue('VECOUT', 2, 'uint8', slots.bytes)
      return function* (item) {
        const [plane, rowTile, colTile] = digitsOf(item, counts)
        const tile = fusion.tileAt(shape, plane, rowTile, colTile)
        const buffer = results.AllocTensor()
        compute(tile, (node) => slots.of(node, buffer))
        results.EnQue(buffer)
        results.DeQue()
        for (const [node, view] of outputs) {
          kernelRuntime.site = node.site
          const strides = { srcStride: tile.pitch, dstStride: grid.stridesOf(view).row }
          k.DataCopyPad(grid.at(view, tile), slots.of(node, buffer), {
            rows: tile.rows,
            cols: tile.cols,
            ...strides,
          })
        }
        results.FreeTensor(buffer)
        yield
      }
    },
  }
}

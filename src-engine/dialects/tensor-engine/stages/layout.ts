import { alignUp, ceilDiv, clamp } from '../../../arithmetic'
import { kernelRuntime } from '../../../program/kernel-runtime'
import { FRACTAL, vectorCores, type Chip, type Tensor } from '../../ascend'
import { sizeOf, type TeTensor } from '../graph'
import { digitsOf, evenPiece, inputQueue, MIN_TILE_ELEMENTS, type Stage } from './stage'

const MAX_TILE_ELEMENTS = 4 * MIN_TILE_ELEMENTS

/** NCHW to NC1HWC0 or back: every 16 channels of an image are transposed with its pixels. */
export function layoutStage(chip: Chip, node: TeTensor, dst: Tensor, src: Tensor): Stage {
  const toBlocked = node.operation.kind === 'four2five'
  const shape = toBlocked ? node.sources[0].shape : node.shape
  const [images, channels, height, width] = shape
  const pixels = height * width
  const groups = ceilDiv(channels, FRACTAL)
  const elements = clamp(ceilDiv(sizeOf(shape), 2 * vectorCores(chip)), MIN_TILE_ELEMENTS, MAX_TILE_ELEMENTS)
  const pitch = alignUp(evenPiece(pixels, Math.floor(elements / FRACTAL)), FRACTAL)
  const groupLength = FRACTAL * pitch
  const tileGroups = evenPiece(groups, Math.max(1, Math.floor(elements / groupLength)))
  const counts = [images, ceilDiv(groups, tileGroups), ceilDiv(pixels, pitch)]

  return {
    unit: 'vector',
    items: sizeOf(counts),
    open(k) {
      const inputs = inputQueue(k, 'fp16', tileGroups * groupLength, pixels % FRACTAL !== 0)
      const results = k.TQue('VECOUT', 2, 'fp16', tileGroups * groupLength)
      return function* (item) {
        kernelRuntime.site = node.site
        const [image, groupTile, pixelTile] = digitsOf(item, counts)
        const [group, pixel] = [groupTile * tileGroups, pixelTile * pitch]
        const [groupCount, cols] = [Math.min(tileGroups, groups - group), Math.min(pitch, pixels - pixel)]
        const rows = Math.min(groupCount * FRACTAL, channels - group * FRACTAL)
        const plain = {
          at: (image * channels + group * FRACTAL) * pixels + pixel,
          rows,
          cols,
          gmStride: pixels,
          ubStride: pitch,
        }
        const blocked = {
          at: ((image * groups + group) * pixels + pixel) * FRACTAL,
          rows: groupCount,
          cols: cols * FRACTAL,
          gmStride: pixels * FRACTAL,
          ubStride: groupLength,
        }
        const [from, to] = toBlocked ? [plain, blocked] : [blocked, plain]

        const loaded = inputs.AllocTensor()
        k.DataCopyPad(loaded, src.at(from.at), {
          ...from,
          srcStride: from.gmStride,
          dstStride: from.ubStride,
        })
        inputs.EnQue(loaded)
        inputs.DeQue()
        if (toBlocked) k.Duplicate(loaded.at(rows * pitch), 0, (groupCount * FRACTAL - rows) * pitch)
        const result = results.AllocTensor()
        const strip = alignUp(cols, FRACTAL)
        const transposed = toBlocked ? { cols: strip, srcStride: pitch } : { rows: strip, dstStride: pitch }
        for (let at = 0; at < groupCount * groupLength; at += groupLength)
          k.Transpose(result.at(at), loaded.at(at), transposed)
        inputs.FreeTensor(loaded)
        results.EnQue(result)
        k.DataCopyPad(dst.at(to.at), results.DeQue(), {
          ...to,
          srcStride: to.ubStride,
          dstStride: to.gmStride,
        })
        results.FreeTensor(result)
        yield
      }
    },
  }
}

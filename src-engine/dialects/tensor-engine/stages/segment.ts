import { alignUp, ceilDiv, clamp } from '../../../arithmetic'
import { kernelRuntime } from '../../../program/kernel-runtime'
import { vectorCores, type Chip, type Tensor } from '../../ascend'
import { sizeOf, type Operation, type TeTensor } from '../graph'
import {
  COMBINE,
  digitsOf,
  evenPiece,
  foldRows,
  inputQueue,
  MIN_TILE_ELEMENTS,
  perBlock,
  spanOf,
  type Stage,
} from './stage'

const TILE_ELEMENTS = 2 * MIN_TILE_ELEMENTS
/** Each row may be a copy of its own, and the loads of the next tile should fit in the pipe's queue. */
const MAX_TILE_ROWS = 16
const MIN_TILE_COLS = 256

/** One core gathers all rows of a segment, for some of its columns, so that no two cores write one result. */
export function segmentStage(
  chip: Chip,
  { shape, dtype, site }: TeTensor,
  { fold, members, initValue }: Extract<Operation, { kind: 'segment' }>,
  dst: Tensor,
  src: Tensor,
): Stage {
  const length = sizeOf(shape.slice(1))
  const share = ceilDiv(length, ceilDiv(vectorCores(chip), members.length))
  const pitch = alignUp(evenPiece(length, clamp(share, MIN_TILE_COLS, MIN_TILE_ELEMENTS)), perBlock(dtype))
  const tileRows = Math.min(MAX_TILE_ROWS, Math.floor(TILE_ELEMENTS / pitch))
  const counts = [members.length, ceilDiv(length, pitch)]
  const isWidened = dtype === 'fp16' && fold !== 'min' && fold !== 'max'

  return {
    unit: 'vector',
    items: counts[0] * counts[1],
    open(k) {
      const inputs = inputQueue(k, dtype, tileRows * pitch, length % pitch !== 0)
      const results = k.TQue('VECOUT', 2, dtype, pitch)
      const wide = k.TBuf('UB', 'fp32', tileRows * pitch)
      const total = k.TBuf('UB', isWidened ? 'fp32' : dtype, pitch)

      function addRows(rows: number[], col: number, cols: number, isFirst: boolean): void {
        const tile = { rows: rows.length, cols, pitch }
        const loaded = inputs.AllocTensor()
        for (let at = 0; at < rows.length;) {
          let run = 1
          while (rows[at + run] === rows[at] + run) run++
          const shape = { rows: run, cols, srcStride: length, dstStride: pitch }
          k.DataCopyPad(loaded.at(at * pitch), src.at(rows[at] * length + col), shape)
          at += run
        }
        inputs.EnQue(loaded)
        inputs.DeQue()
        if (isWidened) k.Cast(wide, loaded, spanOf(tile))
        const terms = isWidened ? wide : loaded
        foldRows(k, fold, terms, tile)
        if (isFirst) k.Copy(total, terms, cols)
        else k[COMBINE[fold]](total, total, terms, cols)
        inputs.FreeTensor(loaded)
      }

      function finish(result: Tensor, rows: number, cols: number): void {
        if (rows === 0) return k.Duplicate(result, initValue, cols)
        const value = fold === 'mean' ? total.as('fp32') : total
        if (fold === 'mean') {
          if (dtype === 'int32') k.Cast(value, total, cols)
          k.Duplicate(wide, rows, cols)
          k.Div(value, value, wide, cols)
        }
        if (value.dtype === dtype) k.Copy(result, value, cols)
        else k.Cast(result, value, cols, 'trunc')
      }

      return function* (item) {
        const [segment, colTile] = digitsOf(item, counts)
        const col = colTile * pitch
        const cols = Math.min(pitch, length - col)
        const rows = members[segment]
        for (const step of k.range(ceilDiv(rows.length, tileRows))) {
          kernelRuntime.site = site
          addRows(rows.slice(step * tileRows, (step + 1) * tileRows), col, cols, step === 0)
          yield
        }
        kernelRuntime.site = site
        const result = results.AllocTensor()
        finish(result, rows.length, cols)
        results.EnQue(result)
        k.DataCopyPad(dst.at(segment * length + col), results.DeQue(), cols)
        results.FreeTensor(result)
        yield
      }
    },
  }
}

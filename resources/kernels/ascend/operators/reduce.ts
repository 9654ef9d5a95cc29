import {
  alignDown,
  alignUp,
  ceilDiv,
  choice,
  clamp,
  defineKernel,
  DTYPE_BYTES,
  int,
  memoryBytes,
} from 'pipescope/ascend'
import { CHUNK, Grid, MAX_ROWS } from './shared/grid'
import { ALL_TYPES, evenTile, setUp, setUpSignals, tileAt, turnsOf, vectorCoresFor } from './shared/library'
import { convert, Staging } from './shared/staging'

const SPARE_BYTES = 8192
/** Columns that are kept are dealt to cores in runs of no fewer than this. */
const MIN_COLUMNS = 32

export default defineKernel({
  description: "A library's reduction of x[batch, outer, kept, inner] over outer and inner, in FP32.",
  params: {
    fold: choice(['sum', 'max', 'squares']),
    batch: int(1),
    outer: int(1),
    kept: int(4096),
    inner: int(1024),
    dtype: choice(ALL_TYPES),
  },

  build({ chip, params: { fold, batch, outer, kept, inner, dtype }, gm }) {
    const elements = batch * outer * kept * inner
    const x = gm.input('x', dtype, elements)
    const y = gm.output('y', 'fp32', batch * kept)
    const operation = fold === 'max' ? 'Max' : 'Add'
    const neutral = fold === 'max' ? -Infinity : 0
    const cores = vectorCoresFor(chip, elements * 4)
    const room = memoryBytes(chip, 'UB') - SPARE_BYTES
    const elementBytes = 2 * DTYPE_BYTES[dtype] + (dtype === 'fp32' ? 0 : 6)
    const longest = alignDown(room / (elementBytes + 4), CHUNK)

    // A tile's rows are kept and its columns folded, unless there is nothing inside the kept axis.
    const keepsRows = inner > 1
    const [height, width] = keepsRows ? [kept, inner] : [outer, kept]
    const widthShares = keepsRows ? Math.floor(cores / (batch * outer * kept)) : ceilDiv(cores, batch)
    const segments = Math.max(ceilDiv(width, longest), Math.min(widthShares, ceilDiv(width, MIN_COLUMNS)))
    const pitch = alignUp(ceilDiv(width, segments), 32)
    const fitting = Math.min(MAX_ROWS, (room - 4 * pitch) / (elementBytes * pitch + 4 * CHUNK))
    const tileRows = evenTile(height, keepsRows ? ceilDiv(cores, batch) : 1, fitting)
    const [down, across] = [ceilDiv(height, tileRows), ceilDiv(width, pitch)]
    const groups = keepsRows ? down : across
    const steps = keepsRows ? outer * across : down
    const stepsPerShare = ceilDiv(steps, clamp(Math.floor(cores / (batch * groups)), 1, steps))
    const shares = ceilDiv(steps, stepsPerShare)
    const jobs = batch * groups * shares

    return {
      blockDim: Math.min(cores, jobs),
      vector(k) {
        setUp(k, chip, 'vector')
        setUpSignals(k, chip)
        const loads = new Staging(k, 'VECIN', [dtype], tileRows * pitch)
        const widened = k.TBuf('UB', 'fp32', dtype === 'fp32' ? 0 : tileRows * pitch)
        const halves = k.TBuf('UB', 'fp16', dtype === 'fp32' ? 0 : tileRows * pitch)
        const partials = k.TBuf('UB', 'fp32', keepsRows ? tileRows * CHUNK : 0)
        const stores = new Staging(k, 'VECOUT', ['fp32'], keepsRows ? tileRows : pitch, 1)
        const grid = new Grid(k, pitch)

        for (const turn of k.range(turnsOf(k, jobs))) {
          const job = tileAt(k, turn)
          const [share, group, item] = [
            job % shares,
            Math.floor(job / shares) % groups,
            Math.floor(job / shares / groups),
          ]
          const firstKept = group * (keepsRows ? tileRows : pitch)
          const keptHere = Math.min(keepsRows ? tileRows : pitch, kept - firstKept)
          const target = y.at(item * kept + firstKept)
          if (shares > 1) {
            // Cores that share a result add to it, so it is cleared first.
            const [cleared] = stores.take()
            k.Duplicate(cleared, neutral, keptHere)
            stores.handOver()
            if (share === 0) k.DataCopyPad(target, cleared, keptHere)
            stores.release()
            k.SyncAll()
          }
          const [totals] = stores.take()
          k.Duplicate(keepsRows ? partials : totals, neutral, keepsRows ? keptHere * CHUNK : keptHere)
          for (const own of k.range(ceilDiv(steps - share, shares))) {
            const step = own * shares + share
            const row = keepsRows ? firstKept : step * tileRows
            const col = keepsRows ? (step % across) * pitch : firstKept
            const plane = keepsRows ? item * outer + Math.floor(step / across) : item
            grid.rows = Math.min(tileRows, height - row)
            grid.cols = Math.min(pitch, width - col)
            const [loaded] = loads.take()
            const shape = { rows: grid.rows, cols: grid.cols, srcStride: width, dstStride: pitch }
            k.DataCopyPad(loaded, x.at((plane * height + row) * width + col), shape)
            loads.handOver()
            const tile = dtype === 'fp32' ? loaded : widened
            if (tile === widened) convert(k, chip, widened, loaded, grid.count, halves)
            if (fold === 'squares') k.Mul(tile, tile, tile, grid.count)
            if (keepsRows) grid.foldRows(operation, partials, tile)
            else grid.foldColumns(operation, totals, tile)
            loads.release()
          }
          if (keepsRows) grid.finishRows(operation, totals, partials)
          stores.handOver()
          k.DataCopyPad(
            target,
            totals,
            keptHere,
            shares > 1 ? { atomic: fold === 'max' ? 'max' : 'add' } : {},
          )
          stores.release()
        }
      },
    }
  },
})

import {
  alignDown,
  alignUp,
  BLOCK_BYTES,
  ceilDiv,
  DTYPE_BYTES,
  memoryBytes,
  REPEAT_BYTES,
  requires,
  type Chip,
  type Core,
  type Dtype,
  type Tensor,
} from 'pipescope/ascend'
import { normBytesPerElement, type Norm } from './norm'
import { pairAt } from './pairs'

/** One core's run of the output, from `first` up to `end`. */
export interface Job {
  x: Tensor
  y: Tensor
  n: number
  m: number
  p: number
  first: number
  end: number
}

/** Outputs that share row i: those of `rows` rows from j on. */
interface Piece {
  index: number
  i: number
  j: number
  rows: number
}

type NormMaker = (length: number) => Norm

const MAX_BATCH_ROWS = 32
/** For the results, and for the rounding up of every buffer. */
const SPARE_BYTES = 4096
/** The loop's counter and test, and the addresses of a row and of its result. */
const SCALAR_OPERATIONS_PER_PAIR = 6

const pitchOf = (m: number, dtype: Dtype): number => alignUp(m, BLOCK_BYTES / DTYPE_BYTES[dtype])

/** How many rows j fit in UB twice, beside row i. With none, rows have to be cut into chunks. */
export function rowsPerBatch(chip: Chip, m: number, p: number, dtype: Dtype): number {
  const pitch = pitchOf(m, dtype)
  const freeBytes = memoryBytes(chip, 'UB') - SPARE_BYTES - pitch * normBytesPerElement(p, dtype)
  return Math.min(MAX_BATCH_ROWS, Math.floor((freeBytes / (pitch * DTYPE_BYTES[dtype]) - 1) / 2))
}

/** Cuts a core's outputs into pieces of at most `maxRows`, and writes their results in batches of `perStore`. */
class Walk {
  constructor(
    private readonly k: Core,
    private readonly job: Job,
    private readonly maxRows: number,
    private readonly perStore: number,
  ) {}

  pieceAt(index: number): Piece {
    const { n, first, end } = this.job
    const { i, j } = pairAt(n, index)
    const untilStore = this.perStore - ((index - first) % this.perStore)
    return { index, i, j, rows: Math.min(this.maxRows, n - j, untilStore, end - index) }
  }

  run(norm: Norm, compute: (piece: Piece, sums: Tensor) => void): void {
    const { k, perStore } = this
    const { y, first, end } = this.job
    const sums = k.TBuf('UB', norm.sumType, perStore)
    const results = k.TQue('VECOUT', 2, y.dtype, perStore)
    for (const store of k.range(ceilDiv(end - first, perStore))) {
      const from = first + store * perStore
      const count = Math.min(perStore, end - from)
      for (let done = 0; done < count;) {
        const piece = this.pieceAt(from + done)
        compute(piece, sums.at(done))
        done += piece.rows
      }
      const finished = results.AllocTensor()
      norm.finish(finished, sums, count)
      results.EnQue(finished)
      k.DataCopyPad(y.at(from), results.DeQue(), count)
      results.FreeTensor(finished)
    }
  }
}

/** Row i stays in UB, and each batch of rows j loads while the one before it is computed. */
export function normalTiling(k: Core, job: Job, normOf: NormMaker, batch: number): void {
  const { x, m, first, end } = job
  const pitch = pitchOf(m, x.dtype)
  const walk = new Walk(k, job, batch, alignDown(MAX_BATCH_ROWS, batch))
  const resident = k.TQue('VECIN', 1, x.dtype, pitch)
  const batches = k.TQue('VECIN', 2, x.dtype, batch * pitch)
  let rowI: Tensor | undefined

  function loadBatch(index: number): void {
    const { j, rows } = walk.pieceAt(index)
    const loading = batches.AllocTensor()
    k.DataCopyPad(loading, x.at(j * m), { rows, cols: m })
    batches.EnQue(loading)
  }

  function loadResident(i: number): Tensor {
    if (rowI) resident.FreeTensor(rowI)
    const loading = resident.AllocTensor()
    k.DataCopyPad(loading, x.at(i * m), m)
    resident.EnQue(loading)
    return resident.DeQue()
  }

  const norm = normOf(pitch)
  loadBatch(first)
  walk.run(norm, ({ index, i, j, rows }, sums) => {
    if (!rowI || j === i + 1) rowI = loadResident(i)
    if (index + rows < end) loadBatch(index + rows)
    const rowsJ = batches.DeQue()
    for (let row = 0; row < rows; row++) {
      k.ScalarWork(SCALAR_OPERATIONS_PER_PAIR)
      norm.fold(sums.at(row), rowI, rowsJ.at(row * pitch), m)
    }
    batches.FreeTensor(rowsJ)
  })
}

/** Rows pass through UB in chunks, and each chunk of row i serves `reuse` rows j. */
export function hugeTiling(k: Core, job: Job, normOf: NormMaker, reuse: number): void {
  const { x, m, p } = job
  const bytesPerElement = 4 * x.elementBytes + normBytesPerElement(p, x.dtype)
  const longest = alignDown((k.FreeBytes('UB') - 2 * SPARE_BYTES) / bytesPerElement, REPEAT_BYTES)
  const chunk = alignUp(ceilDiv(m, ceilDiv(m, longest)), REPEAT_BYTES / x.elementBytes)
  const chunks = ceilDiv(m, chunk)
  const chunksOfI = k.TQue('VECIN', 2, x.dtype, chunk)
  const chunksOfJ = k.TQue('VECIN', 2, x.dtype, chunk)
  const norm = normOf(chunk)
  const pitch = pitchOf(chunks, norm.sumType)
  const partialBytes = reuse * pitch * DTYPE_BYTES[norm.sumType]
  requires(
    partialBytes + SPARE_BYTES / 2 <= k.FreeBytes('UB'),
    `UB has no room for the partial sums of ${reuse} rows of ${m} elements. Lower reuse.`,
  )
  const partials = k.TBuf('UB', norm.sumType, reuse * pitch)
  const perStore = alignUp(BLOCK_BYTES / DTYPE_BYTES.fp32, reuse)
  const walk = new Walk(k, job, reuse, perStore)

  walk.run(norm, ({ i, j, rows }, sums) => {
    for (const step of k.range(chunks)) {
      const count = Math.min(chunk, m - step * chunk)
      const chunkI = chunksOfI.AllocTensor()
      k.DataCopyPad(chunkI, x.at(i * m + step * chunk), count)
      chunksOfI.EnQue(chunkI)
      chunksOfI.DeQue()
      for (let row = 0; row < rows; row++) {
        k.ScalarWork(SCALAR_OPERATIONS_PER_PAIR)
        const chunkJ = chunksOfJ.AllocTensor()
        k.DataCopyPad(chunkJ, x.at((j + row) * m + step * chunk), count)
        chunksOfJ.EnQue(chunkJ)
        norm.fold(partials.at(row * pitch + step), chunkI, chunksOfJ.DeQue(), count)
        chunksOfJ.FreeTensor(chunkJ)
      }
      chunksOfI.FreeTensor(chunkI)
    }
    for (let row = 0; row < rows; row++) norm.merge(sums.at(row), partials.at(row * pitch), chunks)
  })
}

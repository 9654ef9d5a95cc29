import { alignUp, ceilDiv, DTYPE_BYTES, isFloat, MAX_LANE_BYTES, requires } from 'pipescope/maca'
import type { Dtype, Host, Lanes, Launch, Tensor, Value, Wave } from 'pipescope/maca'

export interface GemmPlan {
  m: number
  n: number
  k: number
  dtype: Dtype
  tileM: number
  tileN: number
  /** The 16-byte chunks of a row in shared memory are permuted by its number. */
  swizzles: boolean
  /** Results pass through shared memory, so that they leave in whole rows. */
  stagesOutput: boolean
  /** The next step's tiles are loaded into registers while this step's are multiplied. */
  prefetches: boolean
  /** Blocks walk down this many rows of tiles before they move right, so that those which run together share data. */
  groupRows: number
}

/** One step along k takes a cache line from each row. */
const STEP_CHUNKS = 8
const MAX_WAVE_TILE = 64
/** For addresses and counters. */
const SPARE_REGISTERS = 24

function referenceOf({ m, n, k }: GemmPlan, pitchK: number, pitchN: number): Launch['reference'] {
  return ({ a, b }) => {
    const c = new Float64Array(m * pitchN)
    for (let row = 0; row < m; row++)
      for (let column = 0; column < n; column++)
        for (let at = 0; at < k; at++)
          c[row * pitchN + column] += a[row * pitchK + at] * b[column * pitchK + at]
    return { c }
  }
}

/** C = A x B, with B held column by column. Rows are padded with zeros to whole chunks. */
export function tiledGemm({ gm, shared, device }: Host, plan: GemmPlan): Launch {
  const { m, n, k: depth, dtype, tileM, tileN } = plan
  const { waveWidth: width, matrixSide: side } = device
  const outType = isFloat(dtype) ? dtype : 'int32'
  const chunk = MAX_LANE_BYTES / DTYPE_BYTES[dtype]
  const outChunk = MAX_LANE_BYTES / DTYPE_BYTES[outType]
  const [pitchK, pitchN] = [alignUp(depth, chunk), alignUp(n, outChunk)]
  const fill =
    pitchK === depth
      ? undefined
      : (at: number, random: () => number) => (at % pitchK < depth ? 4 * random() - 2 : 0)
  const a = gm.input('a', dtype, m * pitchK, { fill })
  const b = gm.input('b', dtype, n * pitchK, { fill })
  const c = gm.output('c', outType, m * pitchN)

  const tileK = STEP_CHUNKS * chunk
  const steps = ceilDiv(pitchK, tileK)
  const [waveM, waveN] = [tileM, tileN].map((tile) => Math.min(MAX_WAVE_TILE, tile / 2))
  const waves = (tileM / waveM) * (tileN / waveN)
  const rowsPerLoad = width / STEP_CHUNKS
  const groups = width / side
  const sumsPerTile = side / groups
  requires(
    [tileM, tileN].every(
      (tile) => Number.isInteger(Math.log2(tile)) && tile >= 2 * side && tile >= waves * rowsPerLoad,
    ),
    `tileM and tileN must be powers of two from ${2 * side}, with a load's ${rowsPerLoad} rows for each wave.`,
  )
  requires(
    sumsPerTile * DTYPE_BYTES[outType] <= 2 * MAX_LANE_BYTES,
    `This kernel needs waves of at least ${2 * side} lanes.`,
  )
  const tiles = shared.array(dtype, (tileM + tileN) * tileK)
  const [blocksM, blocksN] = [ceilDiv(m, tileM), ceilDiv(n, tileN)]
  const inTile = (row: number, at: number) =>
    row * tileK + (plan.swizzles ? at ^ (row % STEP_CHUNKS) : at) * chunk

  /** A wave's share of the rows of one operand's tile, on their way from global to shared memory. */
  function copierOf(k: Wave, from: Tensor, firstRow: number, rows: number, tileRows: number, to: Tensor) {
    const lanesOf = (rowsLeft: number, depthLeft: number) =>
      k.lanes((lane) => {
        const [row, at] = [Math.floor(lane / STEP_CHUNKS), (lane % STEP_CHUNKS) * chunk]
        return row < rowsLeft && at < depthLeft ? row * pitchK + at : undefined
      })
    const whole = lanesOf(rowsPerLoad, tileK)
    const pieces: { row: number; place: Lanes }[] = []
    for (let row = k.waveIdx * rowsPerLoad; row < tileRows; row += waves * rowsPerLoad) {
      const place =
        pieces[0]?.place ??
        k.lanes((lane) => inTile(row + Math.floor(lane / STEP_CHUNKS), lane % STEP_CHUNKS))
      pieces.push({ row, place })
    }
    return {
      fetch(step: number): Value[] {
        const values = []
        for (const { row } of pieces) {
          const [rowsLeft, depthLeft] = [rows - firstRow - row, pitchK - step * tileK]
          const lanes = rowsLeft >= rowsPerLoad && depthLeft >= tileK ? whole : lanesOf(rowsLeft, depthLeft)
          values.push(k.load(from.at((firstRow + row) * pitchK + step * tileK), lanes, chunk))
        }
        return values
      },
      put(values: Value[]) {
        for (let at = 0; at < pieces.length; at++)
          k.store(to.at((pieces[at].row - pieces[0].row) * tileK), pieces[at].place, values[at])
      },
    }
  }

  function fragmentsOf(k: Wave, firstRow: number, rows: number, lanes: Lanes): Value[] {
    const fragments = []
    for (let row = firstRow; row < firstRow + rows; row += side)
      fragments.push(k.load(tiles.at(row * tileK), lanes, chunk))
    return fragments
  }

  /** Writes a wave's sums, one band of `side` rows at a time. */
  function writeResults(k: Wave, sums: Value, firstRow: number, firstColumn: number) {
    const results = sums.dtype === outType ? sums : k.cast(sums, outType)
    const piece = Math.min(sumsPerTile, outChunk)
    const rowChunks = waveN / outChunk
    const stage = tiles.as(outType).at(k.waveIdx * side * waveN)
    const inStage = (row: number, column: number) =>
      row * waveN + (Math.floor(column / outChunk) ^ (row % rowChunks)) * outChunk + (column % outChunk)
    const inC = (row: number, column: number, top: number) =>
      top + row < m && firstColumn + column < pitchN ? row * pitchN + column : undefined
    for (let top = firstRow, element = 0; top < firstRow + waveM; top += side) {
      const band = c.at(top * pitchN + firstColumn)
      for (let at = 0; at < waveN / groups; at += piece, element += piece) {
        const left = Math.floor(at / sumsPerTile) * side + (at % sumsPerTile)
        const columnOf = (lane: number) => left + Math.floor(lane / side) * sumsPerTile
        const value = k.slice(results, element, piece)
        if (plan.stagesOutput) k.store(stage, (lane) => inStage(lane % side, columnOf(lane)), value)
        else k.store(band, (lane) => inC(lane % side, columnOf(lane), top), value)
      }
      for (let first = 0; plan.stagesOutput && first < side * rowChunks; first += width) {
        const rowOf = (lane: number) => Math.floor((first + lane) / rowChunks)
        const columnOf = (lane: number) => (lane % rowChunks) * outChunk
        const rows = k.load(
          stage,
          (lane) => (rowOf(lane) < side ? inStage(rowOf(lane), columnOf(lane)) : undefined),
          outChunk,
        )
        k.store(
          band,
          (lane) => (rowOf(lane) < side ? inC(rowOf(lane), columnOf(lane), top) : undefined),
          rows,
        )
      }
    }
  }

  const registersOf = (chunks: number) => (chunks * MAX_LANE_BYTES) / 4
  const fetchedChunks = ((tileM + tileN) * STEP_CHUNKS) / (waves * width)
  return {
    gridDim: blocksM * blocksN,
    blockDim: waves * width,
    registers:
      (waveM * waveN) / width +
      registersOf((waveM + waveN) / side + (plan.prefetches ? fetchedChunks : 0)) +
      SPARE_REGISTERS,
    reference: referenceOf(plan, pitchK, pitchN),
    wave(k) {
      const groupTop = Math.floor(k.blockIdx.x / (plan.groupRows * blocksN)) * plan.groupRows
      const groupRows = Math.min(plan.groupRows, blocksM - groupTop)
      const inGroup = k.blockIdx.x - groupTop * blocksN
      const [top, left] = [
        (groupTop + (inGroup % groupRows)) * tileM,
        Math.floor(inGroup / groupRows) * tileN,
      ]
      const [waveTop, waveLeft] = [
        Math.floor(k.waveIdx / (tileN / waveN)) * waveM,
        (k.waveIdx % (tileN / waveN)) * waveN,
      ]
      const ofA = copierOf(k, a, top, m, tileM, tiles)
      const ofB = copierOf(k, b, left, n, tileN, tiles.at(tileM * tileK))
      const slabs = Array.from({ length: STEP_CHUNKS / groups }, (_, slab) =>
        k.lanes((lane) => inTile(lane % side, slab * groups + Math.floor(lane / side))),
      )
      let fetched = plan.prefetches ? [ofA.fetch(0), ofB.fetch(0)] : []
      let sums: Value | undefined
      for (const step of k.range(steps, { period: 1 })) {
        if (!plan.prefetches) fetched = [ofA.fetch(step), ofB.fetch(step)]
        ofA.put(fetched[0])
        ofB.put(fetched[1])
        k.syncthreads()
        k.scalar(4)
        if (plan.prefetches && step + 1 < steps) fetched = [ofA.fetch(step + 1), ofB.fetch(step + 1)]
        for (const slab of slabs) {
          const rows = fragmentsOf(k, waveTop, waveM, slab)
          const columns = fragmentsOf(k, tileM + waveLeft, waveN, slab)
          sums = k.mma(rows, columns, sums)
        }
        k.syncthreads()
      }
      writeResults(k, sums!, top + waveTop, left + waveLeft)
    },
  }
}

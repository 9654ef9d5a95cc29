import { ceilDiv, MAX_LANE_BYTES, type Host, type Launch, type Value } from 'pipescope/maca'
import { TileCopier } from './gemm-copier'
import { writeResults } from './gemm-results'
import { inTile, STEP_CHUNKS, tilingOf, type GemmPlan, type Tiling } from './gemm-tiling'

const REGISTER_BYTES = 4
/** For addresses and counters. */
const SPARE_REGISTERS = 24

function referenceOf({ m, n, k, pitchK, pitchN }: Tiling): Launch['reference'] {
  return ({ a, b }) => {
    const c = new Float64Array(m * pitchN)
    for (let row = 0; row < m; row++)
      for (let column = 0; column < n; column++)
        for (let at = 0; at < k; at++)
          c[row * pitchN + column] += a[row * pitchK + at] * b[column * pitchK + at]
    return { c }
  }
}

/** The sums, one set of fragments, and the tiles on their way in. */
function registersOf({ tileM, tileN, waveM, waveN, waves, side, prefetches }: Tiling, width: number): number {
  const fetchedChunks = prefetches ? ((tileM + tileN) * STEP_CHUNKS) / (waves * width) : 0
  const chunks = (waveM + waveN) / side + fetchedChunks
  return (waveM * waveN) / width + (chunks * MAX_LANE_BYTES) / REGISTER_BYTES + SPARE_REGISTERS
}

/** C = A x B, with B held column by column. Rows are padded with zeros to a multiple of 16 bytes. */
export function tiledGemm({ gm, shared, device }: Host, plan: GemmPlan): Launch {
  const tiling = tilingOf(plan, device)
  const { m, n, dtype, pitchK, tileM, tileN, tileK, waveM, waveN, side, groups, chunk, prefetches } = tiling
  const padded = (at: number, random: () => number): number => (at % pitchK < plan.k ? 4 * random() - 2 : 0)
  const fill = pitchK > plan.k ? padded : undefined
  const a = gm.input('a', dtype, m * pitchK, { fill })
  const b = gm.input('b', dtype, n * pitchK, { fill })
  const c = gm.output('c', tiling.outType, m * tiling.pitchN)
  const tiles = shared.array(dtype, (tileM + tileN) * tileK)
  const [blocksM, blocksN, steps] = [ceilDiv(m, tileM), ceilDiv(n, tileN), ceilDiv(pitchK, tileK)]

  return {
    gridDim: blocksM * blocksN,
    blockDim: tiling.waves * device.waveWidth,
    registers: registersOf(tiling, device.waveWidth),
    reference: referenceOf(tiling),
    wave(k) {
      const groupTop = Math.floor(k.blockIdx.x / (plan.groupRows * blocksN)) * plan.groupRows
      const groupRows = Math.min(plan.groupRows, blocksM - groupTop)
      const inGroup = k.blockIdx.x - groupTop * blocksN
      const top = (groupTop + (inGroup % groupRows)) * tileM
      const left = Math.floor(inGroup / groupRows) * tileN
      const waveTop = Math.floor(k.waveIdx / (tileN / waveN)) * waveM
      const waveLeft = (k.waveIdx % (tileN / waveN)) * waveN
      const copiers = [
        new TileCopier(k, tiling, a.at(top * pitchK), m - top, tiles, tileM),
        new TileCopier(k, tiling, b.at(left * pitchK), n - left, tiles.at(tileM * tileK), tileN),
      ]
      const [ofA, ofB] = [tiles.at(waveTop * tileK), tiles.at((tileM + waveLeft) * tileK)]
      const slabs = Array.from({ length: STEP_CHUNKS / groups }, (_, slab) =>
        k.lanes((lane) => inTile(tiling, lane % side, slab * groups + Math.floor(lane / side))),
      )
      function fetch(step: number): void {
        if (step < steps) for (const copier of copiers) copier.fetch(step)
      }
      function put(): void {
        for (const copier of copiers) copier.put()
        k.syncthreads()
      }

      fetch(0)
      put()
      if (prefetches) fetch(1)
      let sums: Value | undefined
      for (const step of k.range(steps, { period: 1 })) {
        k.scalar(4)
        for (let slab = 0; slab < slabs.length; slab++) {
          const rows = k.loadEach(ofA, slabs[slab], chunk, waveM / side, side * tileK)
          const columns = k.loadEach(ofB, slabs[slab], chunk, waveN / side, side * tileK)
          // Once the last fragments are in registers, the tiles can be replaced.
          if (slab === slabs.length - 1) {
            k.syncthreads()
            if (!prefetches) fetch(step + 1)
            if (step + 1 < steps) put()
          }
          sums = k.mma(rows, columns, sums)
        }
        if (prefetches) fetch(step + 2)
      }
      writeResults(k, tiling, sums!, tiles, c, top + waveTop, left + waveLeft)
    },
  }
}

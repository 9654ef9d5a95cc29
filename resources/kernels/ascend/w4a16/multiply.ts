import { ceilDiv, type Core, type Tensor } from 'pipescope/ascend'
import { DIRECT, PANEL_K, STEP_K, TILE_N, type Plan } from './plan'

/** Where a cube core gets its panels of weights. */
interface PanelSource {
  take(offset: number, length: number): Tensor
  release(panel: Tensor): void
}

function panelsFromGm(k: Core, weights: Tensor): PanelSource {
  const panels = k.TQue('B1', 2, 'fp16', PANEL_K * TILE_N)
  return {
    take(offset, length) {
      const panel = panels.AllocTensor()
      k.DataCopy(panel, weights.at(offset), length)
      panels.EnQue(panel)
      return panels.DeQue()
    },
    release: (panel) => panels.FreeTensor(panel),
  }
}

function panelsFromVectorCores(k: Core): PanelSource {
  const buffers = Array.from({ length: DIRECT.buffers }, () => k.TBuf('L1', 'fp16', PANEL_K * TILE_N))
  const release = (): void => k.CrossCoreSetFlag(2, 'MTE1', DIRECT.emptied)
  buffers.forEach(release)
  let taken = 0
  return {
    take() {
      k.CrossCoreWaitFlag(2, DIRECT.filled)
      return buffers[taken++ % DIRECT.buffers]
    },
    release,
  }
}

/** Phase 2. `results` is C, or a copy of it for each slice. Without `weights`, the vector cores fill L1. */
export function multiply(k: Core, plan: Plan, a: Tensor, weights: Tensor | undefined, results: Tensor): void {
  const { m, n, tileM } = plan
  const bPanels = weights ? panelsFromGm(k, weights) : panelsFromVectorCores(k)
  const aPanels = k.TQue('A1', 2, 'fp16', tileM * PANEL_K)
  const aTiles = k.TQue('A2', 2, 'fp16', tileM * STEP_K)
  const bTiles = k.TQue('B2', 2, 'fp16', STEP_K * TILE_N)
  const cTiles = k.TQue('CO1', 2, 'fp32', tileM * TILE_N)
  const sampling = { period: DIRECT.buffers, lockstep: !weights }

  for (const turn of k.range(plan.turnsOf(k.GetBlockIdx()), sampling)) {
    const { row, rows, strip, slice, fromK, toK } = plan.task(k.GetBlockIdx(), turn)
    const cols = Math.min(TILE_N, n - strip * TILE_N)
    const cTile = cTiles.AllocTensor()
    for (const panel of k.range(ceilDiv(toK - fromK, PANEL_K), sampling)) {
      const from = fromK + panel * PANEL_K
      const length = Math.min(PANEL_K, toK - from)
      const aPanel = aPanels.AllocTensor()
      k.DataCopyPad(aPanel, a.at(row * plan.k + from), {
        rows,
        cols: length,
        srcStride: plan.k,
        dstStride: PANEL_K,
      })
      aPanels.EnQue(aPanel)
      const bPanel = bPanels.take((strip * plan.k + from) * TILE_N, length * TILE_N)
      aPanels.DeQue()
      for (let at = 0; at < length; at += STEP_K) {
        const stepK = Math.min(STEP_K, length - at)
        const aTile = aTiles.AllocTensor()
        k.LoadData(aTile, aPanel.at(at), { rows, cols: stepK, srcStride: PANEL_K })
        aTiles.EnQue(aTile)
        const bTile = bTiles.AllocTensor()
        k.LoadData(bTile, bPanel.at(at * TILE_N), { rows: stepK, cols, srcStride: TILE_N })
        bTiles.EnQue(bTile)
        k.Mmad(cTile, aTiles.DeQue(), bTiles.DeQue(), {
          m: rows,
          n: cols,
          k: stepK,
          accumulate: from + at > fromK,
        })
        aTiles.FreeTensor(aTile)
        bTiles.FreeTensor(bTile)
      }
      aPanels.FreeTensor(aPanel)
      bPanels.release(bPanel)
    }
    cTiles.EnQue(cTile)
    k.Fixpipe(results.at((slice * m + row) * n + strip * TILE_N), cTiles.DeQue(), {
      m: rows,
      n: cols,
      dstStride: n,
    })
    cTiles.FreeTensor(cTile)
  }
}

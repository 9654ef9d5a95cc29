import { alignDown, alignUp, ceilDiv, type Core, type Tensor, type TQue } from 'pipescope/ascend'
import { DIRECT, PANEL_K, STEP_K, TILE_N, type Plan } from './plan'

export interface QuantisedWeights {
  w: Tensor
  scale: number
  zeroPoint: number
}

const STEP_WEIGHTS = STEP_K * TILE_N
const FP32_PER_REPEAT = 64
/** The partial results that one step of the sum loads. */
const SUM_ELEMENTS = 16384

/** Turns int4 into fp16 a step at a time, with both sides double-buffered. */
class Dequantiser {
  private readonly packed: TQue
  private readonly unpacked: TQue

  constructor(
    private readonly k: Core,
    private readonly weights: QuantisedWeights,
  ) {
    this.packed = k.TQue('VECIN', 2, 'int4', STEP_WEIGHTS)
    this.unpacked = k.TQue('VECOUT', 2, 'fp16', STEP_WEIGHTS)
  }

  run(dst: Tensor, offset: number, count: number): void {
    const { k, packed, unpacked } = this
    const { w, scale, zeroPoint } = this.weights
    const narrow = packed.AllocTensor()
    k.DataCopy(narrow, w.at(offset), count)
    packed.EnQue(narrow)
    const wide = unpacked.AllocTensor()
    k.Cast(wide, packed.DeQue(), count)
    packed.FreeTensor(narrow)
    k.Adds(wide, wide, -zeroPoint, count)
    k.Muls(wide, wide, scale, count)
    unpacked.EnQue(wide)
    k.DataCopy(dst, unpacked.DeQue(), count)
    unpacked.FreeTensor(wide)
  }
}

/** Phase 1. */
export function dequantiseToWorkspace(
  k: Core,
  plan: Plan,
  weights: QuantisedWeights,
  workspace: Tensor,
): void {
  const dequantiser = new Dequantiser(k, weights)
  const cores = k.GetBlockNum() * k.GetSubBlockNum()
  for (const turn of k.range(ceilDiv(ceilDiv(plan.weights, STEP_WEIGHTS) - k.GetBlockIdx(), cores))) {
    const offset = (turn * cores + k.GetBlockIdx()) * STEP_WEIGHTS
    dequantiser.run(workspace.at(offset), offset, Math.min(STEP_WEIGHTS, plan.weights - offset))
  }
}

/** Phase 1 on a chip with a path from UB to L1: a block's vector cores feed their own cube core as it goes. */
export function dequantiseToL1(k: Core, plan: Plan, weights: QuantisedWeights): void {
  const buffers = Array.from({ length: DIRECT.buffers }, () => k.TBuf('L1', 'fp16', PANEL_K * TILE_N))
  const dequantiser = new Dequantiser(k, weights)
  const cube = Math.floor(k.GetBlockIdx() / k.GetSubBlockNum())
  const sampling = { period: DIRECT.buffers, lockstep: true }
  let filled = 0
  for (const turn of k.range(plan.turnsOf(cube), sampling)) {
    const { strip, fromK, toK } = plan.task(cube, turn)
    for (const panel of k.range(ceilDiv(toK - fromK, PANEL_K), sampling)) {
      const from = fromK + panel * PANEL_K
      const length = Math.min(PANEL_K, toK - from)
      const buffer = buffers[filled++ % DIRECT.buffers]
      k.CrossCoreWaitFlag(2, DIRECT.emptied)
      for (let at = k.GetSubBlockIdx() * STEP_K; at < length; at += k.GetSubBlockNum() * STEP_K) {
        const count = Math.min(STEP_K, length - at) * TILE_N
        dequantiser.run(buffer.at(at * TILE_N), (strip * plan.k + from + at) * TILE_N, count)
      }
      k.CrossCoreSetFlag(2, 'MTE3', DIRECT.filled)
    }
  }
  for (let left = DIRECT.buffers; left > 0; left--) k.CrossCoreWaitFlag(2, DIRECT.emptied)
}

/** Phase 3. */
export function sumPartials(k: Core, { m, n, slices }: Plan, partials: Tensor, c: Tensor): void {
  const cores = k.GetBlockNum() * k.GetSubBlockNum()
  const tile = Math.min(
    alignUp(ceilDiv(m * n, cores), FP32_PER_REPEAT),
    alignDown(SUM_ELEMENTS / slices, FP32_PER_REPEAT),
  )
  const terms = k.TQue('VECIN', 2, 'fp32', slices * tile)
  const sums = k.TQue('VECOUT', 2, 'fp16', tile)
  for (const turn of k.range(ceilDiv(ceilDiv(m * n, tile) - k.GetBlockIdx(), cores))) {
    const offset = (turn * cores + k.GetBlockIdx()) * tile
    const count = Math.min(tile, m * n - offset)
    const loaded = terms.AllocTensor()
    k.DataCopyPad(loaded, partials.at(offset), {
      rows: slices,
      cols: count,
      srcStride: m * n,
      dstStride: tile,
    })
    terms.EnQue(loaded)
    terms.DeQue()
    for (let slice = 1; slice < slices; slice++) k.Add(loaded, loaded, loaded.at(slice * tile), count)
    const sum = sums.AllocTensor()
    k.Cast(sum, loaded, count)
    terms.FreeTensor(loaded)
    sums.EnQue(sum)
    k.DataCopyPad(c.at(offset), sums.DeQue(), count)
    sums.FreeTensor(sum)
  }
}

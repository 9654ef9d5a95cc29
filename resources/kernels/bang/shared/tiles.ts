import { alignUp, ceilDiv, VECTOR_BYTES, type Core, type Tensor } from 'pipescope/bang'

export const CHIPS = ['mlu270', 'mlu220', 'mlu290', 'mlu370']
export const PIPELINING = '-O2 -fno-unroll-loops'

/** This task's part of `n` elements, in whole vectors. */
export function shareOf(k: Core, n: number): { first: number; count: number } {
  const share = alignUp(ceilDiv(n, k.taskDim), VECTOR_BYTES)
  const first = Math.min(n, k.taskId * share)
  return { first, count: k.__is_mpu() ? 0 : Math.min(share, n - first) }
}

/** Streams this task's part of the inputs through NRAM. `compute` leaves its result in the first buffer. */
export function mapTiles(
  k: Core,
  output: Tensor,
  inputs: Tensor[],
  tile: number,
  compute: (buffers: Tensor[], count: number) => void,
): void {
  const { dtype, elementBytes, length } = output
  const { first, count } = shareOf(k, length)
  const buffers = inputs.map(() => k.nram(dtype, tile))

  function mapTile(offset: number, size: number, padded: number): void {
    for (const [at, input] of inputs.entries())
      k.__memcpy(buffers[at], input.at(offset), size * elementBytes, 'GDRAM2NRAM')
    compute(buffers, padded)
    k.__memcpy(output.at(offset), buffers[0], size * elementBytes, 'NRAM2GDRAM')
  }

  for (const turn of k.range(Math.floor(count / tile))) mapTile(first + turn * tile, tile, tile)
  // The tail stays out of the loop, where it would be a branch.
  const rest = count % tile
  const padded = alignUp(rest, VECTOR_BYTES / elementBytes)
  if (padded > rest) for (const buffer of buffers) k.__bang_write_zero(buffer, padded)
  if (rest > 0) mapTile(first + count - rest, rest, padded)
}

import { clamp, type Tpu } from 'pipescope/bmkernel'

export const ORDERS = {
  serial: 'Every operation waits for the one before it.',
  parallel: 'Each step stores, loads and computes three different tiles in one parallel group.',
  streams: 'Odd and even tiles each have a stream, and are issued in turn.',
}

export const saturate = (value: number): number => clamp(value, -128, 127)
export const anyInt8 = { fill: (_: number, random: () => number): number => Math.floor(random() * 256) - 128 }

/** Each stage gets its tile's number. Odd and even tiles must use different buffers. */
export function runTiles(
  k: Tpu,
  order: keyof typeof ORDERS,
  count: number,
  { load, compute, store }: Record<'load' | 'compute' | 'store', (tile: number) => void>,
  period = 2,
): void {
  if (order === 'serial') {
    for (const tile of k.range(count, { period })) {
      load(tile)
      compute(tile)
      store(tile)
    }
    return
  }
  if (order === 'streams') k.create_streams(2)
  for (const step of k.range(count + 2, { period })) {
    if (order === 'parallel') k.parallel_enable()
    else k.set_stream(step % 2)
    if (step >= 2) store(step - 2)
    if (step < count) load(step)
    if (order === 'streams') k.set_stream((step + 1) % 2)
    if (step >= 1 && step <= count) compute(step - 1)
    if (order === 'parallel') k.parallel_disable()
  }
  if (order === 'streams') k.destroy_streams()
}

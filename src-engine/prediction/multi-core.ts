/**
 * Verrocchio's time for N cores that start `gapNs` apart. `aloneNs` is one core's time with the bus to itself,
 * and `sharedNs` its time with an N-th of the bus. For one instruction of Ds bytes this is (N-1)d + Ds/Th on a
 * private pipe, and the larger of that and N Ds/Th on the bus.
 */
export function allCoresNs(cores: number, gapNs: number, aloneNs: number, sharedNs: number): number {
  return Math.max((cores - 1) * gapNs + aloneNs, sharedNs)
}

import { InputError } from '../../errors'

/** How many whole windows fit along one side of a map. */
export function windowsAlong(size: number, kernel: number, stride: number, dilation = 1): number {
  const span = (kernel - 1) * dilation + 1
  if (span > size) throw new InputError(`A window that spans ${span} does not fit a side of ${size}.`)
  return Math.floor((size - span) / stride) + 1
}

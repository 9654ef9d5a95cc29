import { InputError } from '../../../errors'
import { checkOperand, parseDtype, shapeText, sizeOf, TeTensor, type DtypeName } from '../graph'

type Window = [resDtype: DtypeName, padH: number, padW: number, strideH: number, strideW: number]
type Arguments = [bias: TeTensor, ...Window, hasBias?: true] | [...Window, hasBias?: false]

function outputLength(length: number, filter: number, pad: number, stride: number): number {
  if (!Number.isInteger(stride) || stride < 1)
    throw new InputError(`conv needs strides that are whole numbers from 1, not ${stride}.`)
  if (!Number.isInteger(pad) || pad < 0 || pad >= filter)
    throw new InputError(
      `conv needs a padding from 0 to ${filter - 1} for a filter of ${filter}, not ${pad}.`,
    )
  if (filter > length + 2 * pad)
    throw new InputError(`conv: a filter of ${filter} is longer than the padded input, ${length + 2 * pad}.`)
  return Math.floor((length + 2 * pad - filter) / stride) + 1
}

/** A 2-D convolution of `a`, [N, C, H, W], with `w`, [Co, C, kh, kw]. */
export function conv(a: TeTensor, w: TeTensor, ...rest: Arguments): TeTensor {
  const bias = rest[0] instanceof TeTensor ? rest[0] : undefined
  const [resDtype, padH, padW, strideH, strideW, hasBias] = rest.slice(bias ? 1 : 0) as [...Window, boolean?]
  if (hasBias !== undefined && hasBias !== Boolean(bias))
    throw new InputError(
      `The last argument of conv says whether it has a bias, so here it must be ${Boolean(bias)}.`,
    )
  const sources = [a, w, ...(bias ? [bias] : [])].map((tensor) => checkOperand('conv', tensor, ['fp16']))
  if (a.shape.length !== 4 || w.shape.length !== 4)
    throw new InputError(`conv needs two NCHW tensors, not ${shapeText(a.shape)} and ${shapeText(w.shape)}.`)
  const [images, channels, height, width] = a.shape
  const [filters, filterChannels, filterHeight, filterWidth] = w.shape
  if (channels !== filterChannels)
    throw new InputError(`conv: the input has ${channels} channels, and the filters have ${filterChannels}.`)
  if (bias && sizeOf(bias.shape) !== filters)
    throw new InputError(
      `conv needs a bias of ${filters} values, one for each filter, not ${shapeText(bias.shape)}.`,
    )
  const dtype = parseDtype(resDtype)
  if (dtype !== 'fp16' && dtype !== 'fp32') throw new InputError(`conv gives fp16 or fp32, not ${dtype}.`)
  const shape = [
    images,
    filters,
    outputLength(height, filterHeight, padH, strideH),
    outputLength(width, filterWidth, padW, strideW),
  ]
  return new TeTensor(shape, dtype, { kind: 'conv', window: { padH, padW, strideH, strideW } }, sources)
}

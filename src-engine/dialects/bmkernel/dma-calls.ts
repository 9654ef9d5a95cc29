import { InputError } from '../../errors'
import type { Region, ValueMemory } from '../../program/memory'
import { Tensor } from '../../program/tensors'
import { wholeNumber } from '../ascend/core-base'
import type { Step } from '../common/sequencer'
import {
  denseStrides,
  dim4,
  elementsOf,
  indexOf,
  offsetOf,
  requireShape,
  stridedRegion,
  travelling,
  type Dim4,
} from '../common/shapes'
import { Context } from './context'
import { localTensor, type LocalTensor, type Shape } from './layout'

type Control = 'CTRL_NULL' | 'CTRL_TP'
/** A matrix's row stride, or a tensor's N, C, H and perhaps W strides. */
type Strides = readonly number[]

export interface GlobalTensor {
  addr: Tensor
  shape: Shape
  stride?: Strides
}

/** One end of a copy. Its values are in the order of its shape. */
interface Side {
  memory: string
  region: Region
  elements: number
  read(memory: ValueMemory): number[]
  write(memory: ValueMemory, values: number[]): void
}

function localSide(given: LocalTensor): Side {
  const tensor = localTensor(given, 'This operand')
  return {
    memory: 'lmem',
    region: tensor.region,
    elements: elementsOf(tensor.logicalShape),
    read: (memory) => tensor.read(memory),
    write: (memory, values) => tensor.write(memory, values),
  }
}

const swapped = ([n, c, h, w]: Dim4): Dim4 => [c, n, h, w]

/** `shape` is the copy's. With CTRL_TP, gmem holds it with N and C swapped, which is what `given` then describes. */
function globalSide(
  base: Tensor,
  shape: Dim4,
  given: Strides | undefined,
  ctrls: Control = 'CTRL_NULL',
): Side {
  if (!(base instanceof Tensor))
    throw new InputError('An address in gmem is a tensor from gm, or its at(offset).')
  if (ctrls !== 'CTRL_NULL' && ctrls !== 'CTRL_TP')
    throw new InputError(`A copy takes CTRL_NULL or CTRL_TP, not ${ctrls}.`)
  const turn = ctrls === 'CTRL_TP' ? swapped : (same: Dim4): Dim4 => same
  const stored = given
    ? dim4(
        [0, 1, 2, 3].map((axis) => given[axis] ?? 1),
        'A stride',
        0,
      )
    : denseStrides(turn(shape))
  const { space, address } = base
  const addresses = (): number[] =>
    Array.from({ length: elementsOf(shape) }, (_, at) => address + offsetOf(turn(indexOf(at, shape)), stored))
  return {
    memory: 'gmem',
    region: stridedRegion(base.as('uint8'), turn(shape), stored),
    elements: elementsOf(shape),
    read: (memory) => addresses().map((at) => memory.read(space, at, 'uint8')),
    write: (memory, values) =>
      addresses().forEach((at, nth) => memory.write(space, at, 'uint8', values[nth])),
  }
}

const shapeOf = ({ shape }: GlobalTensor): Dim4 =>
  dim4(shape?.length === 2 ? [...shape, 1, 1] : shape, 'A shape')
const logicalShapeOf = (tensor: LocalTensor): Dim4 => localTensor(tensor, 'The first operand').logicalShape

export class DmaCalls extends Context {
  gdma_load(tensor: LocalTensor, from: Tensor, ctrls?: Control): Step {
    return this.gdma_load_stride(tensor, from, undefined, ctrls)
  }

  gdma_store(tensor: LocalTensor, to: Tensor, ctrls?: Control): Step {
    return this.gdma_store_stride(tensor, to, undefined, ctrls)
  }

  gdma_load_stride(tensor: LocalTensor, from: Tensor, stride: Strides | undefined, ctrls?: Control): Step {
    return this.move('gdma_load', localSide(tensor), globalSide(from, logicalShapeOf(tensor), stride, ctrls))
  }

  gdma_store_stride(tensor: LocalTensor, to: Tensor, stride: Strides | undefined, ctrls?: Control): Step {
    return this.move('gdma_store', globalSide(to, logicalShapeOf(tensor), stride, ctrls), localSide(tensor))
  }

  gdma_copy_gmem(dst: GlobalTensor, src: GlobalTensor, ctrls?: Control): Step {
    const [to, from] = [shapeOf(dst), shapeOf(src)]
    if (dst.shape.length !== src.shape.length)
      throw new InputError('gdma_copy_gmem takes two tensors or two matrices.')
    const isTransposed = ctrls === 'CTRL_TP'
    if (isTransposed && src.shape.length === 2)
      throw new InputError('gdma_copy_gmem cannot transpose a matrix.')
    const source = globalSide(src.addr, isTransposed ? swapped(from) : from, src.stride, ctrls)
    return this.move('gdma_copy_gmem', globalSide(dst.addr, to, dst.stride), source)
  }

  gdma_copy_lmem(dst: LocalTensor, src: LocalTensor): Step {
    if (dst?.columns || src?.columns) throw new InputError('gdma_copy_lmem takes tensors, not matrices.')
    return this.move('gdma_copy_lmem', localSide(dst), localSide(src))
  }

  /** Moves every channel by `step` places, and fills those that fall free with 0. */
  gdma_lrn_shift(dst: LocalTensor, src: LocalTensor, right_shift: boolean, step: number): Step {
    requireShape('gdma_lrn_shift', logicalShapeOf(dst), logicalShapeOf(src))
    const [, c, h, w] = src.logicalShape
    const by = wholeNumber(step, 'The step') * (right_shift ? -1 : 1)
    return this.move('gdma_lrn_shift', localSide(dst), localSide(src), (values) =>
      values.map((_, at) => {
        const from = (Math.floor(at / (h * w)) % c) + by
        return from >= 0 && from < c ? values[at + by * h * w] : 0
      }),
    )
  }

  private move(name: string, to: Side, from: Side, change = (values: number[]): number[] => values): Step {
    if (to.elements !== from.elements)
      throw new InputError(
        `${name} needs equally many elements on both sides, not ${to.elements} and ${from.elements}.`,
      )
    const path = this.costs.path(from.memory, to.memory)
    const [write, read] = [to, from].map(({ region, elements }) => travelling(region, elements))
    return this.issue(name, path.pipe, path.copy(write, read), [to.region], [from.region], (memory) =>
      to.write(memory, change(from.read(memory))),
    )
  }
}

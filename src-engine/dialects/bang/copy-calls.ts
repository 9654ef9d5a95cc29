import { InputError } from '../../errors'
import { Region, type ValueMemory } from '../../program/memory'
import { Tensor } from '../../program/tensors'
import { wholeNumber } from '../ascend/core-base'
import { requireMultiple, rowAddresses, startOf } from '../common/operation'
import { CoreBase } from './core-base'
import { tensorIn } from './operands'
import { VECTOR_BYTES } from './target'

type Memory = 'GDRAM' | 'LDRAM' | 'SRAM' | 'NRAM' | 'WRAM'
export type Direction = `${Memory}2${Memory}`

const MAX_SEGNUM = 65535
const FORMS: Record<number, string> = { 0: '1D', 3: '2D', 8: '3D' }
/** By form, over the initials of source and destination. */
const LEGAL: Record<string, RegExp> = {
  '1D': /^(?!LL|WW)/,
  '1D async': /G.|[SN][GSNW]|W[SN]/,
  '2D': /^(?!LW|W.)/,
  '2D async': /G.|[SN][GSNW]/,
  '3D': /^(?!WW)/,
  '3D async': /^(?!WW)/,
}

/** Strides are in bytes, and a `segnum` is one less than the number of segments. */
export function segmentsOf(
  tensor: Tensor,
  size: number,
  [stride = 0, segnum = 0, stride2 = 0, segnum2 = 0]: number[],
): Region {
  const [rows, planes] = [segnum, segnum2].map((count) => wholeNumber(count, 'A segnum', 0, MAX_SEGNUM) + 1)
  if (!Number.isInteger(stride) || !Number.isInteger(stride2))
    throw new InputError('A stride must be a whole number of bytes.')
  tensor.as('uint8').region(size, rows, stride, planes, stride2)
  const region = new Region(tensor.space, tensor.address, size, rows, stride, planes, stride2)
  if (startOf(region) < 0) throw new InputError(`This access starts before byte 0 of ${tensor.space.name}.`)
  return region
}

function copyBytes(memory: ValueMemory, write: Region, read: Region): void {
  const bytes = rowAddresses(read).flatMap((row) =>
    Array.from({ length: read.rowBytes }, (_, at) => memory.read(read.space, row + at, 'uint8')),
  )
  let next = 0
  for (const row of rowAddresses(write))
    for (let at = 0; at < write.rowBytes; at++) memory.write(write.space, row + at, 'uint8', bytes[next++])
}

/** Copies and fills. */
export class CopyCalls extends CoreBase {
  /**
   * `size` is in bytes. 2D adds `dst_stride, src_stride, segnum`; 3D adds `stride0, segnum1, stride1, segnum2` for
   * the destination and then the source. One more number is the cluster that an SRAM2SRAM copy goes to.
   */
  __memcpy(dst: Tensor, src: Tensor, size: number, direction: Direction, ...more: number[]): void {
    this.copy(false, dst, src, size, direction, more)
  }

  /** Only a sync orders it against the other pipes. */
  __memcpy_async(dst: Tensor, src: Tensor, size: number, direction: Direction, ...more: number[]): void {
    this.copy(true, dst, src, size, direction, more)
  }

  /** The 3D form adds `stride0, segnum1, stride1, segnum2`. */
  __nramset(dst: Tensor, count: number, value: number, ...strides: number[]): void {
    this.fill('__nramset', 'NRAM', dst, count, value, strides)
  }

  __memset_nram(dst: Tensor, count: number, value: number, ...strides: number[]): void {
    this.fill('__memset_nram', 'NRAM', dst, count, value, strides)
  }

  __sramset(dst: Tensor, count: number, value: number, ...strides: number[]): void {
    this.fill('__sramset', 'SRAM', dst, count, value, strides)
  }

  __gdramset(dst: Tensor, count: number, value: number, ...strides: number[]): void {
    this.fill('__gdramset', 'GDRAM', dst, count, value, strides)
  }

  __ldramset(dst: Tensor, count: number, value: number, ...strides: number[]): void {
    this.fill('__ldramset', 'LDRAM', dst, count, value, strides)
  }

  private copy(
    isAsync: boolean,
    dst: Tensor,
    src: Tensor,
    size: number,
    direction: string,
    more: number[],
  ): void {
    const [, from, to] = /^([GLSNW])D?RAM2([GLSNW])D?RAM$/.exec(direction) ?? []
    if (!from) throw new InputError(`A direction is spelt like GDRAM2NRAM, not "${direction}".`)
    const [source, destination] = direction.split('2')
    tensorIn(source, src, direction)
    tensorIn(destination, dst, direction)
    const toCluster = from + to === 'SS' && !FORMS[more.length] ? more.pop() : undefined
    const shape = FORMS[more.length]
    if (!shape) throw new InputError('A copy takes 3 more numbers for its 2D form, or 8 for its 3D form.')
    const form = isAsync ? `${shape} async` : shape
    if (shape === '3D') this.target.require3xx('A 3D copy')
    if (!LEGAL[form].test(from + to))
      throw new InputError(`${direction} is an illegal direction for a ${form} copy.`)
    wholeNumber(size, 'The size of a copy', 1)
    const remote = toCluster === undefined ? dst : this.inCluster(dst, toCluster)
    const write = segmentsOf(remote, size, shape === '2D' ? [more[0], more[2]] : more.slice(0, 4))
    const read = segmentsOf(src, size, shape === '2D' ? [more[1], more[2]] : more.slice(4))
    this.checkLayout(from + to, shape, write, read)
    const path = this.target.costs.path(source, destination)
    this.issue({
      name: path.name,
      pipe: from + to === 'NN' && shape === '1D' ? 'Compute' : path.pipe,
      work: path.copy(write, read),
      writes: [write],
      reads: [read],
      apply: (memory) => copyBytes(memory, write, read),
      isAsync,
      onMemoryCore: /GS|SG|SS/.test(from + to),
    })
  }

  private checkLayout(initials: string, shape: string, write: Region, read: Region): void {
    const { is2xx } = this.target
    if (write.bytes !== read.bytes)
      throw new InputError('Both sides of a 3D copy need the same number of segments.')
    if (write.rows > 1 && write.rowStrideBytes < write.rowBytes)
      throw new InputError(
        `dst_stride must be at least the size, ${write.rowBytes}, not ${write.rowStrideBytes}.`,
      )
    if (initials[0] === 'W') requireMultiple(read.address, 8, 'The WRAM address')
    if (initials[1] === 'W') {
      requireMultiple(write.address, 8, 'The WRAM address')
      for (const stride of [write.rowStrideBytes, write.planeStrideBytes])
        requireMultiple(stride, 8, 'The WRAM stride')
    }
    if (shape !== '1D') return
    if (initials.includes('W')) requireMultiple(write.bytes, is2xx ? 64 : 16, 'The size of a WRAM copy')
    if (initials !== 'NN' || !is2xx) return
    requireMultiple(write.bytes, VECTOR_BYTES, 'The size of an NRAM2NRAM copy')
    for (const { address } of [write, read]) requireMultiple(address, 64, 'The address of an NRAM2NRAM copy')
  }

  private inCluster({ memory, dtype, address, limit }: Tensor, clusterId: number): Tensor {
    if (this.clusterDim < 2)
      throw new InputError('A copy to another cluster needs a UNION2 task or a wider one.')
    const cluster = wholeNumber(clusterId, 'The destination cluster', 0, this.clusterDim - 1)
    const space = this.target.srams[this.placement.cluster - this.clusterId + cluster]
    return new Tensor(space, memory, dtype, address, limit)
  }

  private fill(
    name: string,
    memoryName: Memory,
    dst: Tensor,
    count: number,
    value: number,
    strides: number[],
  ): void {
    const { space, dtype, elementBytes } = tensorIn(memoryName, dst, name)
    if (strides.length > 0) this.target.require3xx(`A 3D ${name}`)
    const write = segmentsOf(dst, wholeNumber(count, 'The count', 1) * elementBytes, strides)
    const path = this.target.costs.path('NRAM', memoryName)
    const apply = (memory: ValueMemory): void => {
      for (const row of rowAddresses(write))
        for (let at = 0; at < count; at++) memory.write(space, row + at * elementBytes, dtype, value)
    }
    const onMemoryCore = memoryName === 'SRAM'
    this.issue({
      name,
      pipe: path.pipe,
      work: path.copy(write, write),
      writes: [write],
      reads: [],
      apply,
      onMemoryCore,
    })
  }
}

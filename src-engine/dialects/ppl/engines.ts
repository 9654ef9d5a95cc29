import { alignUp, ceilDiv } from '../../arithmetic'
import { InputError } from '../../errors'
import type { ChipCosts } from '../../program/costs'
import { DTYPE_BYTES, isFloat } from '../../program/dtypes'
import type { Work } from '../../program/instruction'
import { computeWork } from '../common/operation'
import { elementsOf, requireShape, travelling } from '../common/shapes'
import { GlobalTensor, requireLocal, type Figures, type LocalTensor } from './tensors'

type AnyTensor = LocalTensor | GlobalTensor

/** How an engine reaches its core. `compute` gives the values of `dst` from those of the sources. */
export interface Port {
  figures: Figures
  costs: ChipCosts
  issue(name: string, pipe: string, work: Work, dst: AnyTensor, sources: AnyTensor[], compute: Compute): void
}
type Compute = (...sources: number[][]) => number[]

export class Dma {
  constructor(private readonly port: Port) {}

  load(local: LocalTensor, global: GlobalTensor): void {
    this.move('dma::load', local, global, ['GLOBAL', 'LOCAL'])
  }

  store(global: GlobalTensor, local: LocalTensor): void {
    this.move('dma::store', local, global, ['LOCAL', 'GLOBAL'])
  }

  private move(name: string, local: LocalTensor, global: GlobalTensor, [from, to]: string[]): void {
    requireLocal(name, local)
    if (!(global instanceof GlobalTensor)) throw new InputError(`${name} needs a gtensor here.`)
    requireShape(`The local tensor of ${name}`, local.shape, global.shape)
    if (local.dtype !== global.dtype)
      throw new InputError(`${name} cannot turn ${global.dtype} into ${local.dtype}.`)
    const [dst, src] = to === 'LOCAL' ? [local, global] : [global, local]
    const path = this.port.costs.path(from, to)
    const rowBytes = local.shape[3] * DTYPE_BYTES[local.dtype]
    const [write, read] = [dst, src].map(({ region }) => travelling(region, local.region.bytes, rowBytes))
    this.port.issue(name, path.pipe, path.copy(write, read), dst, [src], (values) => values)
  }
}

/** The tensor unit. A second source may be a number. */
export class Tiu {
  constructor(private readonly port: Port) {}

  fadd = this.binary('fadd', (a, b) => a + b)
  fsub = this.binary('fsub', (a, b) => a - b)
  fmul = this.binary('fmul', (a, b) => a * b)
  fdiv = this.binary('fdiv', (a, b) => a / b)
  fmax = this.binary('fmax', Math.max)
  fmin = this.binary('fmin', Math.min)
  add = this.binary('add', (a, b) => a + b)
  sub = this.binary('sub', (a, b) => a - b)
  mul = this.binary('mul', Math.imul)

  fill(dst: LocalTensor, value: number): void {
    this.map('fill', dst, [], () => new Array(elementsOf(dst.shape)).fill(value))
  }

  /** Copies, and converts to the type of `dst`. */
  cast(dst: LocalTensor, src: LocalTensor): void {
    this.map('cast', dst, [src], (values) => values)
  }

  /** (1, M, 1, K) x (1, K, 1, N) gives (1, M, 1, N), which `accumulate` adds to what `dst` holds. */
  mm(dst: LocalTensor, left: LocalTensor, right: LocalTensor, accumulate = false): void {
    requireLocal('tiu::mm', dst, left, right)
    const [[, m, , depth], [, , , n]] = [left.shape, right.shape]
    requireShape('The left of tiu::mm', left.shape, [1, m, 1, depth])
    requireShape('The right of tiu::mm', right.shape, [1, depth, 1, n])
    requireShape('The result of tiu::mm', dst.shape, [1, m, 1, n])
    if (left.dtype !== right.dtype) throw new InputError('The sources of tiu::mm must have one type.')
    const { lanes, matrixColumns, matrixDepth } = this.port.figures
    const cost = this.port.costs.operation(
      'matrix',
      'matmul',
      left.dtype,
      2 * lanes * matrixColumns * matrixDepth,
    )
    const steps = ceilDiv(m, lanes) * ceilDiv(n, matrixColumns) * ceilDiv(depth, matrixDepth)
    const compute: Compute = (a, b, old) =>
      Array.from({ length: m * n }, (_, at) => {
        let total = old?.[at] ?? 0
        for (let step = 0; step < depth; step++)
          total += a[Math.floor(at / n) * depth + step] * b[step * n + (at % n)]
        return total
      })
    const sources = accumulate ? [left, right, dst] : [left, right]
    this.issue('tiu::mm', cost.pipe, computeWork(cost, 2 * m * n * depth, steps), dst, sources, compute)
  }

  private binary(name: string, fn: (a: number, b: number) => number) {
    return (dst: LocalTensor, a: LocalTensor, b: LocalTensor | number): void => {
      const sources = typeof b === 'number' ? [a] : [a, b]
      requireLocal(`tiu::${name}`, dst, ...sources)
      const takesFloats = name.startsWith('f')
      if (isFloat(dst.dtype) !== takesFloats || sources.some(({ dtype }) => dtype !== dst.dtype))
        throw new InputError(`tiu::${name} takes operands of one ${takesFloats ? 'float' : 'integer'} type.`)
      this.map(name, dst, sources, (x, y) =>
        x.map((value, at) => fn(value, typeof b === 'number' ? b : y[at])),
      )
    }
  }

  private map(short: string, dst: LocalTensor, sources: LocalTensor[], compute: Compute): void {
    const name = `tiu::${short}`
    requireLocal(name, dst, ...sources)
    for (const { shape } of sources) requireShape(`Each operand of ${name}`, shape, dst.shape)
    const { lanes, vectorBytes } = this.port.figures
    const [n, c, h, w] = dst.shape
    const { dtype } = sources.find((source) => DTYPE_BYTES[source.dtype] > DTYPE_BYTES[dst.dtype]) ?? dst
    const perLane = vectorBytes / DTYPE_BYTES[dtype]
    const cost = this.port.costs.operation(
      'vector',
      short === 'fdiv' ? 'divide' : 'arithmetic',
      dtype,
      lanes * perLane,
    )
    const work = computeWork(cost, elementsOf(dst.shape), n * ceilDiv(c, lanes) * ceilDiv(h * w, perLane))
    this.issue(name, cost.pipe, work, dst, sources, compute)
  }

  private issue(...args: Parameters<Port['issue']>): void {
    const [, , work, { shape }] = args
    const { lanes } = this.port.figures
    if (shape[1] % lanes !== 0) work.laneShare = shape[1] / alignUp(shape[1], lanes)
    this.port.issue(...args)
  }
}

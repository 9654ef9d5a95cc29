import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { Work } from '../../program/instruction'
import type { Tensor } from '../../program/tensors'
import { BankModel } from './bank-conflicts'
import { CubeCalls } from './cube-calls'
import { Repeats, VectorOperand, type RepeatShape, type VectorShape } from './vector-operand'

/** The result for one element, from its sources and the old value of its destination. */
export type ElementFunction = (a: number, b: number, old: number) => number

const DENSE: Partial<RepeatShape> = {}
export const stridesOf = (shape: VectorShape): Partial<RepeatShape> =>
  typeof shape === 'object' ? shape : DENSE

/** The scalar work of a call that is given a count: it works out the mask, sets it, and restores it afterwards. */
function countedCallCycles({ id, dialect: { countedCallCycles: cycles = 0 } }: Chip): number {
  if (typeof cycles === 'number' && cycles >= 0) return cycles
  throw new InputError(`Chip ${id}: dialect.countedCallCycles must be a number from 0.`)
}

/** What all vector instructions share: operand checks, cost by repeat, and bank conflicts. */
export class VectorUnit extends CubeCalls {
  private readonly bankModel =
    this.kind.memories.UB?.banks &&
    new BankModel(this.kind.memories.UB.banks, this.target.figures.readWriteConflictCycles)

  private readonly countedCallNs = countedCallCycles(this.target.chip) * this.target.costs.cycleNs

  /** `precision` is the key of the cost in the chip file. */
  protected vectorWork(
    operation: string,
    precision: string,
    repeats: Repeats,
    dst: VectorOperand | undefined,
    src0?: VectorOperand,
    src1?: VectorOperand,
  ): Work {
    const cost = this.target.costs.operation('vector', operation, precision, repeats.perRepeat)
    const work = new Work(cost.resource, repeats.elements, repeats.repeat * cost.stepNs)
    work.initNs = cost.initNs
    if (typeof repeats.shape !== 'object') work.extraDispatchNs = this.countedCallNs
    const bankCycles = this.bankModel?.cyclesAt(repeats.repeat >> 1, dst, src0, src1) ?? 0
    if (bankCycles > cost.cycles) {
      work.penalty = 'bank-conflicts'
      work.penaltyNs = (bankCycles - cost.cycles) * repeats.repeat * this.target.costs.cycleNs
    }
    work.write = dst?.region
    work.read = src0?.region
    work.read2 = src1?.region
    this.emitter.work(this.pipeIndex(cost.pipe), operation, work)
    return work
  }

  /** Only `Cast` may have operands of two types. */
  protected elementwise(
    operation: string,
    compute: ElementFunction,
    shape: VectorShape,
    dst: Tensor,
    src0?: Tensor,
    src1?: Tensor,
    readsDst = false,
  ): void {
    this.checkIn('UB', dst, operation)
    if (src0) this.checkIn('UB', src0, operation)
    if (src1) this.checkIn('UB', src1, operation)
    const sourceType = (src0 ?? dst).dtype
    if ((src1 && src1.dtype !== sourceType) || (dst.dtype !== sourceType && operation !== 'Cast')) {
      throw new InputError(
        `${operation} needs operands of one type, not ${[dst, src0, src1].flatMap((tensor) => tensor?.dtype ?? []).join(', ')}.`,
      )
    }
    const repeats = new Repeats(shape, Math.max(dst.elementBytes, src0?.elementBytes ?? 0))
    if (repeats.elements === 0) return
    const strides = stridesOf(shape)
    const out = new VectorOperand(dst, repeats, strides.dstBlkStride, strides.dstRepStride)
    const a = src0 && new VectorOperand(src0, repeats, strides.src0BlkStride, strides.src0RepStride)
    const b = src1 && new VectorOperand(src1, repeats, strides.src1BlkStride, strides.src1RepStride)
    const work = this.vectorWork(
      operation,
      operation === 'Cast' ? `${sourceType}>${dst.dtype}` : sourceType,
      repeats,
      out,
      a,
      b,
    )
    if (readsDst) work.read3 = out.region
    if (!this.emitter.computesValues) return
    work.apply = (memory) => {
      // A repeat reads all of its sources before it writes, which lets a narrowing cast work in place.
      const results = new Float64Array(repeats.mask)
      for (let repeat = 0; repeat < repeats.repeat; repeat++) {
        const active = repeats.activeIn(repeat)
        for (let at = 0; at < active; at++) {
          results[at] = compute(
            a ? a.read(memory, repeat, at) : 0,
            b ? b.read(memory, repeat, at) : 0,
            readsDst ? out.read(memory, repeat, at) : 0,
          )
        }
        for (let at = 0; at < active; at++) out.write(memory, repeat, at, results[at])
      }
    }
  }
}

import { ceilDiv } from '../../arithmetic'
import { InputError } from '../../errors'
import { DTYPE_BYTES, isFloat, type Dtype } from '../../program/dtypes'
import { WavePipe, WaveWork } from '../../program/waves/program'
import { roundTo } from '../../values/rounding'
import { MemoryCalls } from './memory-calls'
import type { UnitCost } from './target'
import { checkedValue, wholeNumber, type Value } from './wave-base'

/** A number is the same in every lane. */
export type Operand = Value | number
type Formula = (...operands: number[]) => number

/** Arithmetic on registers, element by element, and the exchange of registers between lanes. */
export class ComputeCalls extends MemoryCalls {
  /** Registers that hold a known number in each lane. They cost nothing. */
  constant(dtype: Dtype, value: number | ((lane: number) => number), length = 1): Value {
    const result = this.newValue(dtype, wholeNumber(length, 'The length of a constant', 1), undefined)
    result.data?.forEach((_, at, data) => {
      data[at] = roundTo(dtype, typeof value === 'number' ? value : value(at % this.waveSize))
    })
    return result
  }

  add(a: Operand, b: Operand): Value {
    return this.elementwise('add', this.target.alu, 1, (x, y) => x + y, [a, b])
  }

  sub(a: Operand, b: Operand): Value {
    return this.elementwise('sub', this.target.alu, 1, (x, y) => x - y, [a, b])
  }

  mul(a: Operand, b: Operand): Value {
    return this.elementwise('mul', this.target.alu, 1, (x, y) => x * y, [a, b])
  }

  max(a: Operand, b: Operand): Value {
    return this.elementwise('max', this.target.alu, 1, Math.max, [a, b])
  }

  min(a: Operand, b: Operand): Value {
    return this.elementwise('min', this.target.alu, 1, Math.min, [a, b])
  }

  fma(a: Operand, b: Operand, c: Operand): Value {
    return this.elementwise('fma', this.target.fma, 1, (x, y, z) => x * y + z, [a, b, c])
  }

  exp(a: Value): Value {
    return this.elementwise('exp', this.target.special, 1, Math.exp, [a])
  }

  rcp(a: Value): Value {
    return this.elementwise('rcp', this.target.special, 1, (x) => 1 / x, [a])
  }

  sqrt(a: Value): Value {
    return this.elementwise('sqrt', this.target.special, 1, Math.sqrt, [a])
  }

  cast(a: Value, dtype: Dtype): Value {
    return this.elementwise('cast', this.target.alu, 1, (x) => x, [a], dtype)
  }

  /** Any formula, at the cost of so many vector instructions for each element. */
  compute(instructions: number, formula: Formula, ...operands: Operand[]): Value {
    wholeNumber(instructions, 'The number of instructions', 1)
    return this.elementwise('compute', this.target.alu, instructions, formula, operands)
  }

  /** Work on the processor's one scalar unit, such as a loop's counter and its base addresses. */
  scalar(instructions: number): void {
    const { resource, ns } = this.target.scalar
    const work = new WaveWork(
      resource,
      wholeNumber(instructions, 'The number of instructions', 1),
      instructions * ns,
    )
    work.count = instructions
    this.issue(WavePipe.scalar, 'scalar', work)
  }

  /** Each lane takes the value of the lane that `sourceOf` names, or keeps its own if there is no such lane. */
  shuffle(value: Value, sourceOf: (lane: number) => number): Value {
    const { waveSize } = this
    const { figures, paths } = this.target
    const { dtype, length, data: source } = checkedValue(value)
    // It crosses the shared memory's network, a word of each lane at a time, and touches no bank.
    const words = ceilDiv(length * DTYPE_BYTES[dtype], figures.bankBytes)
    const ns = words * ceilDiv(waveSize, figures.banks) * figures.cycleNs
    const work = new WaveWork(paths.shared, words * figures.bankBytes * waveSize, ns)
    work.count = words
    work.latencyNs = figures.sharedLatencyCycles * figures.cycleNs
    this.issue(WavePipe.shared, 'shuffle', work, [value])
    const result = this.newValue(dtype, length, work)
    if (source) {
      work.apply = () =>
        result.data!.forEach((_, at, data) => {
          const lane = at % waveSize
          const other = sourceOf(lane)
          data[at] = source[other >= 0 && other < waveSize ? at - lane + other : at]
        })
    }
    return result
  }

  shuffleDown(value: Value, distance: number): Value {
    return this.shuffle(value, (lane) => lane + distance)
  }

  shuffleXor(value: Value, mask: number): Value {
    return this.shuffle(value, (lane) => lane ^ mask)
  }

  /**
   * Adds the product of every fragment of `a` with every fragment of `b` to `sums`. Lane l of a fragment holds row
   * l mod side, and the lanes with the same row hold its depth piece after piece. `b` holds columns as `a` holds rows.
   * The result has the tiles one after another, row by row, each laid out like a fragment.
   */
  mma(a: Value[], b: Value[], sums?: Value): Value {
    const { waveSize, target } = this
    const { matrixSide: side, matrixDepth } = target.figures
    if (!Array.isArray(a) || !Array.isArray(b) || a.length === 0 || b.length === 0)
      throw new InputError('mma takes two lists of fragments.')
    const operands = [...a, ...b].map(checkedValue)
    const { dtype, length } = a[0]
    const { resource, ns } = target.matrix(dtype)
    const depth = (length * waveSize) / side
    if (
      waveSize < side ||
      depth % matrixDepth[dtype] !== 0 ||
      operands.some((one) => one.dtype !== dtype || one.length !== length)
    )
      throw new InputError(
        `The fragments of an mma must be alike, with ${side} rows and a depth that is a multiple of ${matrixDepth[dtype]}.`,
      )
    const tiles = a.length * b.length
    const sumLength = (tiles * side * side) / waveSize
    if (sums && checkedValue(sums).length !== sumLength)
      throw new InputError(`These fragments need ${sumLength} sums in each lane, not ${sums.length}.`)
    const count = (tiles * depth) / matrixDepth[dtype]
    const work = new WaveWork(resource, 2 * tiles * side * side * depth, count * ns)
    work.count = count
    if (sums) operands.push(sums)
    this.issue(WavePipe.matrix, 'mma', work, operands)
    const result = this.newValue(isFloat(dtype) ? 'fp32' : 'int32', sumLength, work)
    if (result.data) work.apply = () => this.multiply(a, b, sums, result)
    return result
  }

  private multiply(a: Value[], b: Value[], sums: Value | undefined, result: Value): void {
    const { waveSize } = this
    const side = this.target.figures.matrixSide
    const perLane = (side * side) / waveSize
    result.data!.forEach((_, at, data) => {
      const [element, lane] = [Math.floor(at / waveSize), at % waveSize]
      const tile = Math.floor(element / perLane)
      const [rows, columns] = [a[Math.floor(tile / b.length)].data!, b[tile % b.length].data!]
      const [row, column] = [lane % side, Math.floor(lane / side) * perLane + (element % perLane)]
      let total = sums?.data![at] ?? 0
      for (let piece = 0; piece < rows.length; piece += side)
        total += rows[piece + row] * columns[piece + column]
      data[at] = roundTo(result.dtype, total)
    })
  }

  /** The result has the type of the first registers among the operands. Registers of length 1 serve every element. */
  private elementwise(
    name: string,
    cost: UnitCost,
    instructions: number,
    formula: Formula,
    operands: Operand[],
    dtype?: Dtype,
  ): Value {
    const values = operands.filter((operand) => typeof operand !== 'number').map(checkedValue)
    if (values.length === 0) throw new InputError(`${name} needs registers among its operands.`)
    const length = Math.max(...values.map((value) => value.length))
    if (values.some((value) => value.length !== length && value.length !== 1))
      throw new InputError(
        `The operands of ${name} differ in length: ${values.map((value) => value.length).join(', ')}.`,
      )
    const count = instructions * length
    const operations = count * this.activeLanes * (cost === this.target.fma ? 2 : 1)
    const work = new WaveWork(cost.resource, operations, count * cost.ns)
    work.count = count
    this.issue(WavePipe.vector, name, work, values)
    const result = this.newValue(dtype ?? values[0].dtype, length, work)
    if (result.data) {
      work.apply = () =>
        result.data!.forEach((_, at, data) => {
          const numbers = operands.map((one) =>
            typeof one === 'number' ? one : one.data![at % one.data!.length],
          )
          data[at] = roundTo(result.dtype, formula(...numbers))
        })
    }
    return result
  }
}

import { InputError } from '../../errors'
import type { ValueMemory } from '../../program/memory'
import { MemoryCalls } from './memory-calls'
import { REGISTER_BYTES } from './target'
import { fp6At, mmaShape, type MmaShape, type Tile } from './tiles'

const FP32_BYTES = 4
const DEFAULT_SHAPE = mmaShape()

export interface MmaOptions {
  shape?: MmaShape
  /** Add to what the tile holds. The default is true. */
  accumulate?: boolean
  /** Keep the sum in TMAC, so that the next MMA can add to it without waiting for the output. */
  reuse?: boolean
}

function expectRegisters(tile: Tile, count: number, what: string): void {
  if (tile?.count !== count) throw new InputError(`${what} must be ${count} registers, not ${tile?.count}.`)
}

/** One RISC-V core of a PE, as a kernel sees it. */
export class Core extends MemoryCalls {
  mma(c: Tile, a: Tile, b: Tile, options: MmaOptions = {}): void {
    const { shape = DEFAULT_SHAPE, accumulate = true, reuse = false } = options
    const { target } = this
    expectRegisters(a, shape.aRegisters, 'Operand A of this MMA')
    expectRegisters(b, shape.bRegisters, 'Operand B of this MMA')
    expectRegisters(c, shape.cRegisters, 'The result of this MMA')
    const { pipe, cycles } = target.unitOf('matrix', 'mma', shape.format)
    const operations = 2 * shape.m * shape.n * shape.k
    const work = this.workOf(
      'matrix',
      target.resource(shape.format, 'op', operations / cycles),
      operations,
      cycles,
    )
    work.sources = accumulate ? [a, b, c] : [a, b]
    work.target = c
    work.keepsSum = reuse
    work.readCycles = target.figures.operandReadCycles
    work.latencyCycles = Math.max(0, target.figures.mmaLatencyCycles - cycles)
    if (this.emitter.computesValues)
      work.apply = (memory): void => this.multiply(memory, c, a, b, shape, accumulate)
    this.emitter.work(pipe, 'mma', work)
  }

  tadd(result: Tile, x: Tile, y: Tile): void {
    this.elementwise('alu', 'tadd', result, [x, y], (a, b) => a + b)
  }

  tmul(result: Tile, x: Tile, y: Tile): void {
    this.elementwise('alu', 'tmul', result, [x, y], (a, b) => a * b)
  }

  texp(result: Tile, x: Tile): void {
    this.elementwise('sfu', 'texp', result, [x], Math.exp)
  }

  private elementwise(
    unit: string,
    name: string,
    result: Tile,
    sources: Tile[],
    compute: (...values: number[]) => number,
  ): void {
    const { target } = this
    for (const source of sources) expectRegisters(source, result.count, `Each operand of this ${name}`)
    const { pipe, cycles } = target.unitOf(unit, name, 'fp32')
    const resource = target.resource(`${name} fp32`, 'op', REGISTER_BYTES / FP32_BYTES / cycles)
    const work = this.workOf('elementwise', resource, result.bytes / FP32_BYTES, cycles * result.count)
    work.sources = sources
    work.target = result
    if (this.emitter.computesValues) {
      work.apply = (memory): void => {
        for (let at = 0; at < result.bytes; at += FP32_BYTES) {
          const values = sources.map(({ address }) => memory.read(target.registerFile, address + at, 'fp32'))
          memory.write(target.registerFile, result.address + at, 'fp32', compute(...values))
        }
      }
    }
    this.emitter.work(pipe, name, work)
  }

  private multiply(
    memory: ValueMemory,
    c: Tile,
    a: Tile,
    b: Tile,
    shape: MmaShape,
    accumulate: boolean,
  ): void {
    const file = this.target.registerFile
    const { m, n, k, format } = shape
    const valuesOf = ({ address }: Tile, length: number): Float64Array => {
      const bytes = memory.bytes(file).subarray(address)
      return Float64Array.from({ length }, (_, at) =>
        format === 'mxf6' ? fp6At(bytes, at) : memory.read(file, address + 2 * at, 'fp16'),
      )
    }
    const [left, right] = [valuesOf(a, m * k), valuesOf(b, n * k)]
    for (let at = 0; at < m * n; at++) {
      const address = c.address + at * FP32_BYTES
      const [row, col] = [Math.floor(at / n) * k, (at % n) * k]
      let total = accumulate ? memory.read(file, address, 'fp32') : 0
      for (let step = 0; step < k; step++) total += left[row + step] * right[col + step]
      memory.write(file, address, 'fp32', total)
    }
  }
}

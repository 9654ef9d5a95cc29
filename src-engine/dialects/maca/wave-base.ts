import { InputError } from '../../errors'
import type { Dtype } from '../../program/dtypes'
import type { Emitter, RangeOptions } from '../../program/emitter'
import { WavePipe, type WaveWork } from '../../program/waves/program'
import type { IndexOfLane, Lanes } from './lanes'
import type { Target } from './target'

export interface Dim3 {
  x: number
  y: number
  z: number
}

/** Registers: `length` elements in each lane. They are written once, by the call that returns them. */
export class Value {
  constructor(
    readonly dtype: Dtype,
    readonly length: number,
    readonly producer: WaveWork | undefined,
    /** Element e of lane l is at e * waveSize + l. Present only while values are computed. */
    readonly data: Float64Array | undefined,
  ) {}
}

export interface Placement {
  gridDim: Dim3
  blockDim: number
  block: number
  wave: number
}

export function wholeNumber(value: number, what: string, least: number, most = Infinity): number {
  if (Number.isSafeInteger(value) && value >= least && value <= most) return value
  const range = most === Infinity ? `from ${least}` : `from ${least} to ${most}`
  throw new InputError(`${what} must be a whole number ${range}, not ${value}.`)
}

export function checkedValue(value: Value): Value {
  if (value instanceof Value) return value
  throw new InputError(
    `Expected registers, as a load or a calculation returns them, and got ${String(value)}.`,
  )
}

/** A wave's identity and its control flow. */
export class WaveBase {
  readonly waveSize: number
  readonly gridDim: Dim3
  readonly blockIdx: Dim3
  /** The threads of a block, this wave's number in it, and the thread of its lane 0. */
  readonly blockDim: number
  readonly waveIdx: number
  readonly firstThread: number
  protected readonly activeLanes: number

  constructor(
    protected readonly emitter: Emitter,
    protected readonly target: Target,
    { gridDim, blockDim, block, wave }: Placement,
  ) {
    const row = Math.floor(block / gridDim.x)
    this.waveSize = target.figures.waveWidth
    this.gridDim = gridDim
    this.blockIdx = { x: block % gridDim.x, y: row % gridDim.y, z: Math.floor(row / gridDim.y) }
    this.blockDim = blockDim
    this.waveIdx = wave
    this.firstThread = wave * this.waveSize
    this.activeLanes = Math.min(this.waveSize, blockDim - this.firstThread)
  }

  range(count: number, options?: RangeOptions): Iterable<number> {
    return this.emitter.range(count, options)
  }

  /** Works out each lane's index once, for use with any base address. */
  lanes(indexOf: IndexOfLane): Lanes {
    if (typeof indexOf !== 'function')
      throw new InputError(
        'Give the lanes as a function from a lane to its index, or as the result of lanes().',
      )
    return this.target.patterns.of(indexOf, this.activeLanes)
  }

  syncthreads(): void {
    this.emitter.barrier(WavePipe.scalar, 0, 'syncthreads')
  }

  /** Some of the elements of each lane. It only names registers, and costs nothing. */
  slice(value: Value, from: number, length = 1): Value {
    wholeNumber(from, 'The start of a slice', 0, checkedValue(value).length - 1)
    wholeNumber(length, 'The length of a slice', 1, value.length - from)
    const data = value.data?.subarray(from * this.waveSize, (from + length) * this.waveSize)
    return new Value(value.dtype, length, value.producer, data)
  }

  protected newValue(dtype: Dtype, length: number, producer: WaveWork | undefined): Value {
    const data = this.emitter.computesValues ? new Float64Array(length * this.waveSize) : undefined
    return new Value(dtype, length, producer, data)
  }

  protected issue(pipe: number, name: string, work: WaveWork, operands?: Value[]): void {
    if (operands) {
      const sources: WaveWork[] = []
      for (const { producer } of operands) if (producer && producer !== sources.at(-1)) sources.push(producer)
      work.sources = sources
    }
    work.name = name
    work.pipe = pipe
    this.emitter.work(pipe, name, work)
  }
}

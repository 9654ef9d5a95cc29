import { wholeNumber } from '../ascend/core-base'
import { elementsOf, indexOf, type Dim4 } from '../common/shapes'
import { windowsAlong } from '../common/windows'

type Field =
  `pad_${'top' | 'bottom' | 'left' | 'right'}` | `${'ins' | 'ins_last' | 'stride' | 'dilation'}_${'h' | 'w'}`
export type Geometry = Partial<Record<Field, number>>

/** One side of a map, once zeros are inserted and padded. */
class Axis {
  readonly windows: number
  private readonly pitch: number
  private readonly before: number
  private readonly stride: number
  private readonly dilation: number

  constructor(
    private readonly size: number,
    kernel: number,
    geometry: Geometry,
    side: 'h' | 'w',
  ) {
    const field = (name: Field, least = 0): number => wholeNumber(geometry[name] ?? least, name, least, 255)
    this.pitch = field(`ins_${side}`) + 1
    this.before = field(side === 'h' ? 'pad_top' : 'pad_left')
    this.stride = field(`stride_${side}`, 1)
    this.dilation = field(`dilation_${side}`, 1)
    const after = field(`ins_last_${side}`) + field(side === 'h' ? 'pad_bottom' : 'pad_right')
    const spread = this.before + 1 + (size - 1) * this.pitch + after
    this.windows = windowsAlong(
      spread,
      wholeNumber(kernel, 'A side of the kernel', 1, 255),
      this.stride,
      this.dilation,
    )
  }

  /** NaN for a zero that was inserted or padded. */
  sourceOf(window: number, tap: number): number {
    const place = (window * this.stride + tap * this.dilation - this.before) / this.pitch
    return Number.isInteger(place) && place >= 0 && place < this.size ? place : NaN
  }
}

/** The windows of a convolution or a pooling. */
export class Windows {
  readonly shape: Dim4
  private readonly down: Axis
  private readonly across: Axis

  constructor(
    private readonly input: Dim4,
    channels: number,
    private readonly kh: number,
    private readonly kw: number,
    geometry: Geometry,
  ) {
    this.down = new Axis(input[2], kh, geometry, 'h')
    this.across = new Axis(input[3], kw, geometry, 'w')
    this.shape = [input[0], channels, this.down.windows, this.across.windows]
  }

  /** `fold` gets an output's channel, and a way to read its window in any channel of the input. */
  map(
    values: number[],
    fold: (channel: number, windowIn: (channel: number) => number[]) => number,
  ): number[] {
    const { kh, kw, down, across } = this
    const [, c, h, w] = this.input
    return Array.from({ length: elementsOf(this.shape) }, (_, at) => {
      const [n, channel, y, x] = indexOf(at, this.shape)
      const taps = Array.from(
        { length: kh * kw },
        (_, tap) => down.sourceOf(y, Math.floor(tap / kw)) * w + across.sourceOf(x, tap % kw),
      )
      return fold(channel, (from) =>
        taps.map((tap) => (Number.isNaN(tap) ? 0 : values[(n * c + from) * h * w + tap])),
      )
    })
  }
}

import { int, real, type GlobalMemory, type Tensor } from 'pipescope/ascend'

export const CHANNELS = 32
export const POINTS = 4
export const CHIPS = ['ascend-910b2c', 'ascend-910b1', 'ascend-910b2', 'ascend-910b3', 'ascend-910b4']

const sidesOf = (size: number, levels: number): number[] =>
  Array.from({ length: levels }, (_, level) => Math.max(2, Math.ceil(size / 2 ** level)))
const pixelsOf = (sides: number[]): number => sides.reduce((total, side) => total + side * side, 0)

export const SHAPE_PARAMS = {
  size: int(256, { min: 2, max: 256, description: 'The side of the largest map. Each level halves it' }),
  levels: int(5, { max: 8 }),
  heads: int(8),
  queries: int(({ params }) => pixelsOf(sidesOf(Number(params.size), Number(params.levels))), {
    description: 'By default one for each pixel',
  }),
  inside: real(2 / 3, { min: 0, max: 1, description: 'The share of samples that touch their map' }),
}
export type Shape = Record<keyof typeof SHAPE_PARAMS, number>
export const CHECK_SHAPE = { size: 13, levels: 3, heads: 2, queries: 37 }

/** One head of one level. Every tensor but the output and its gradient is laid out by these, in order. */
export interface HeadMap {
  index: number
  head: number
  side: number
  /** The pixels of all maps before it. */
  firstPixel: number
}

/** A number in [0, 1) that depends on `seed` alone. */
export function noiseAt(seed: number): number {
  let bits = Math.imul(seed + 1, 0x9e3779b9)
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b)
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
}

/** The sizes, and a made-up input. The time of a scatter depends on where samples fall, so timing needs it too. */
export class Problem {
  readonly maps: HeadMap[]
  /** In each map. */
  readonly samples: number
  /** In all maps. */
  readonly pixels: number

  constructor(readonly shape: Shape) {
    const { heads } = shape
    const sides = sidesOf(shape.size, shape.levels)
    this.samples = shape.queries * POINTS
    this.pixels = heads * pixelsOf(sides)
    this.maps = sides.flatMap((side, level) =>
      Array.from({ length: heads }, (_, head) => ({
        index: level * heads + head,
        head,
        side,
        firstPixel: heads * pixelsOf(sides.slice(0, level)) + head * side * side,
      })),
    )
  }

  /** Spread evenly, so that any stretch of samples holds its share. */
  isInside(sample: number): boolean {
    return Math.floor((sample + 1) * this.shape.inside) > Math.floor(sample * this.shape.inside)
  }

  /** The top left of the 2 x 2 pixels that stand for a sample: those around it, moved inside the map. */
  pixelOf(map: HeadMap, sample: number): number {
    const last = map.side - 2
    const x = Math.min(Math.max(this.cell(map, sample, 0), 0), last)
    return Math.min(Math.max(this.cell(map, sample, 1), 0), last) * map.side + x
  }

  /** `locations` is [map, x or y, query, point], from 0 to 1 across a map; `weights` is [map, query, point]. */
  declareSamples(gm: GlobalMemory): { locations: Tensor; weights: Tensor } {
    const { maps, samples } = this
    const fill = (at: number, random: () => number): number => {
      const map = maps[Math.floor(at / (2 * samples))]
      // Away from pixel centres, where the gradient jumps and fp16 could round into the next cell.
      const fraction = 0.15 + 0.7 * random()
      return (this.cell(map, at % samples, Math.floor(at / samples) % 2) + fraction + 0.5) / map.side
    }
    return {
      locations: gm.input('locations', 'fp16', maps.length * 2 * samples, { fill }),
      weights: gm.input('weights', 'fp16', maps.length * samples),
    }
  }

  /** The pixel before a sample along one axis. From -1 to side - 1, the sample touches the map. */
  private cell({ index, side }: HeadMap, sample: number, axis: number): number {
    const noise = noiseAt(2 * (index * this.samples + sample) + axis)
    if (axis === sample % 2 && !this.isInside(sample)) return noise < 0.5 ? -3 : side + 1
    return Math.floor(noise * (side + 1)) - 1
  }
}

import type { PathTotal } from '@engine/analysis/capture/core-load'

const BOX_WIDTH = 64
const COLUMN_PITCH = 224
const MARGIN = 6

/** Each memory or unit: its column, top and bottom. Two that a path joins overlap in height. */
const PLACES: Record<string, [column: number, top: number, bottom: number]> = {
  GM: [0, 0, 420],
  L2: [1, 0, 420],
  L1: [2, 0, 172],
  L0A: [3, 0, 52],
  L0B: [3, 62, 114],
  Cube: [4, 0, 114],
  L0C: [5, 0, 216],
  UB: [2, 232, 420],
  Vector: [3, 232, 322],
  Scalar: [3, 330, 420],
}

/** The height of each path's arrow. */
const LEVELS: Record<string, number> = {
  'GM>L1': 50,
  'L1>GM': 116,
  'L1>L0A': 26,
  'L1>L0B': 88,
  'L0A>Cube': 26,
  'L0B>Cube': 88,
  'Cube>L0C': 26,
  'L0C>Cube': 88,
  'L0C>L1': 148,
  'L0C>GM': 198,
  'GM>UB': 292,
  'UB>GM': 360,
  'UB>Vector': 254,
  'Vector>UB': 300,
  'UB>Scalar': 352,
  'Scalar>UB': 398,
}

export interface MemoryDiagram {
  viewBox: string
  width: number
  boxes: { name: string; x: number; y: number; width: number; height: number }[]
  arrows: { path: PathTotal; fromX: number; toX: number; y: number }[]
}

/** Lays out the paths that it knows a place for. A core reaches GM through L2, so its arrows end there. */
export function layOutMemory(paths: PathTotal[]): MemoryDiagram {
  const own = paths.filter(({ from, to, shared }) => !shared && `${from}>${to}` in LEVELS)
  const shared = paths.filter((path) => path.shared && path.from in PLACES && path.to in PLACES)
  const inner = [...new Set(own.flatMap(({ from, to }) => [from, to]))].filter((name) => name !== 'GM')
  const levels = own.map(({ from, to }) => LEVELS[`${from}>${to}`])
  const top = Math.min(...inner.map((name) => PLACES[name][1]), 232)
  const bottom = Math.max(...inner.map((name) => PLACES[name][2]), ...levels.map((y) => y + 18), top + 120)
  const firstColumn = shared.length > 0 ? 0 : 1
  const leftOf = (name: string): number => (PLACES[name][0] - firstColumn) * COLUMN_PITCH

  const arrowOf = (path: PathTotal, from: string, to: string, y: number): MemoryDiagram['arrows'][number] => {
    const isRightward = leftOf(from) < leftOf(to)
    return {
      path,
      y,
      fromX: leftOf(from) + (isRightward ? BOX_WIDTH : 0),
      toX: leftOf(to) + (isRightward ? 0 : BOX_WIDTH),
    }
  }
  const throughL2 = (name: string): string => (name === 'GM' ? 'L2' : name)
  const boxes = [...['GM', 'L2'].slice(firstColumn), ...inner].map((name) => {
    const [y, end] = inner.includes(name) ? PLACES[name].slice(1) : [top, bottom]
    const title = name === 'L2' && shared.length === 0 ? 'GM / L2' : name
    return { name: title, x: leftOf(name), y, width: BOX_WIDTH, height: end - y }
  })
  const width = Math.max(...boxes.map(({ x }) => x)) + BOX_WIDTH + 2 * MARGIN
  return {
    viewBox: `${-MARGIN} ${top - MARGIN} ${width} ${bottom - top + 2 * MARGIN}`,
    width,
    boxes,
    arrows: [
      ...shared.map((path) =>
        arrowOf(path, path.from, path.to, (top + bottom) / 2 + (path.from === 'GM' ? -32 : 32)),
      ),
      ...own.map((path) =>
        arrowOf(path, throughL2(path.from), throughL2(path.to), LEVELS[`${path.from}>${path.to}`]),
      ),
    ],
  }
}

export const UNMATCHED = -1

/** The search settles for its furthest path after this many edits, which keeps its cost linear in the length. */
const MAX_EDITS = 1024

/** For each item of one sequence, the index of its partner in the other, or UNMATCHED. */
export interface Alignment {
  ofBaseline: Int32Array
  ofOther: Int32Array
}

/** One way to tell whether two items are the same: by equal keys, of the baseline's items and of the other's. */
export type Keys = [baseline: ArrayLike<number>, other: ArrayLike<number>]

/**
 * Myers' greedy search for a longest common subsequence (Algorithmica 1, 1986) of the rest of `a` and `b`.
 * Returns how far into each it got.
 */
function matchStretch(
  a: number[],
  b: number[],
  [fromA, fromB]: [number, number],
  match: (inA: number, inB: number) => void,
): [number, number] {
  const [restA, restB] = [a.length - fromA, b.length - fromB]
  /** `reach[edits][i]` is how far into `a` a path gets that drops i items of `a` and the rest of its edits from `b`. */
  const reach: Int32Array[] = []
  const dropsFromA = (before: Int32Array, i: number): boolean =>
    i === before.length || (i > 0 && before[i - 1] + 1 > before[i])
  let best = { edits: 0, i: 0, covered: -1 }
  for (let edits = 0; edits <= MAX_EDITS && best.covered < restA + restB; edits++) {
    const [before, now] = [reach[edits - 1], (reach[edits] = new Int32Array(edits + 1))]
    for (let i = 0; i <= edits; i++) {
      let x = edits === 0 ? 0 : dropsFromA(before, i) ? before[i - 1] + 1 : before[i]
      let y = x + edits - 2 * i
      while (x < restA && y < restB && a[fromA + x] === b[fromB + y]) {
        x++
        y++
      }
      now[i] = x
      if (x + y > best.covered && x <= restA && y <= restB) best = { edits, i, covered: x + y }
    }
  }
  for (let { edits, i } = best; edits >= 0; edits--) {
    const before = reach[edits - 1]
    const isFromA = edits > 0 && dropsFromA(before, i)
    const start = edits === 0 ? 0 : isFromA ? before[i - 1] + 1 : before[i]
    for (let x = start; x < reach[edits][i]; x++) match(fromA + x, fromB + x + edits - 2 * i)
    if (isFromA) i--
  }
  const x = reach[best.edits][best.i]
  return [fromA + x, fromB + best.covered - x]
}

export function pair({ ofBaseline, ofOther }: Alignment, inBaseline: number, inOther: number): void {
  ofBaseline[inBaseline] = inOther
  ofOther[inOther] = inBaseline
}

function alignItems(alignment: Alignment, [keysA, keysB]: Keys, itemsA: number[], itemsB: number[]): void {
  // An item whose key the other side lacks can match nothing, and would only lengthen the search.
  const [inA, inB] = [new Set(itemsA.map((at) => keysA[at])), new Set(itemsB.map((at) => keysB[at]))]
  const [keptA, keptB] = [
    itemsA.filter((at) => inB.has(keysA[at])),
    itemsB.filter((at) => inA.has(keysB[at])),
  ]
  const [a, b] = [keptA.map((at) => keysA[at]), keptB.map((at) => keysB[at])]
  let from: [number, number] = [0, 0]
  while (from[0] < a.length && from[1] < b.length)
    from = matchStretch(a, b, from, (x, y) => pair(alignment, keptA[x], keptB[y]))
}

/** Pairs what lies between the pairs so far, which must be in order, by one set of keys after another. */
export function alignGaps(alignment: Alignment, ...passes: Keys[]): void {
  const { ofBaseline, ofOther } = alignment
  for (const keys of passes) {
    for (let x = 0, y = 0; x < ofBaseline.length && y < ofOther.length; x++, y++) {
      const [gapA, gapB]: number[][] = [[], []]
      while (ofBaseline[x] === UNMATCHED) gapA.push(x++)
      while (ofOther[y] === UNMATCHED) gapB.push(y++)
      if (gapA.length > 0 && gapB.length > 0) alignItems(alignment, keys, gapA, gapB)
    }
  }
}

/** Pairs items with equal keys, keeping their order. Later sets of keys get what earlier ones left. */
export function align(...passes: Keys[]): Alignment {
  const [ofBaseline, ofOther] = passes[0].map(({ length }) => new Int32Array(length).fill(UNMATCHED))
  alignGaps({ ofBaseline, ofOther }, ...passes)
  return { ofBaseline, ofOther }
}

/** Pairs the items that are left over and have equal keys, wherever they moved to. */
export function pairMoved(alignment: Alignment, [keysA, keysB]: Keys): void {
  const left = [...alignment.ofOther.keys()].filter((at) => alignment.ofOther[at] === UNMATCHED)
  const waiting = Map.groupBy(left.reverse(), (at) => keysB[at])
  alignment.ofBaseline.forEach((partner, at) => {
    const moved = partner === UNMATCHED ? waiting.get(keysA[at])?.pop() : undefined
    if (moved !== undefined) pair(alignment, at, moved)
  })
}

/** Every pair and every lone item, in the baseline's order. An item of the other alone follows the one before it. */
export function* alignedPairs({ ofBaseline, ofOther }: Alignment): Generator<[number, number]> {
  function* addedFrom(at: number): Generator<[number, number]> {
    while (ofOther[at] === UNMATCHED) yield [UNMATCHED, at++]
  }
  yield* addedFrom(0)
  for (const [at, partner] of ofBaseline.entries()) {
    yield [at, partner]
    if (partner !== UNMATCHED) yield* addedFrom(partner + 1)
  }
}

import type { Buffer } from '../../../program/fabric/buffers'
import type { Exchange } from '../../../program/fabric/exchange'
import type { FlowIndex } from '../../../program/fabric/plan'

export type Span = readonly [offset: number, length: number]

/** A gather or a reduction in place, among some positions of the group. */
export interface Phase {
  c: Exchange
  buffer: Buffer
  members: number[]
  /** What each member starts with in a gather, and ends with in a reduction. */
  blocks: Span[][]
  /** By position: the writes that its next step comes after. A phase updates it. */
  ready: FlowIndex[][]
}

export type Pattern = (phase: Phase, reduces: boolean) => void

export function joinSpans(blocks: Span[][]): Span[] {
  const joined: Span[] = []
  for (const [offset, length] of blocks.flat().sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1)
    if (last && last[0] + last[1] === offset) joined[joined.length - 1] = [last[0], last[1] + length]
    else joined.push([offset, length])
  }
  return joined
}

function send(
  { c, buffer, members, ready }: Phase,
  from: number,
  to: number,
  spans: Span[],
  add: boolean,
): FlowIndex {
  const [source, target, after] = [c.ranks[members[from]], c.ranks[members[to]], ready[members[from]]]
  if (spans.length === 1) {
    const [[offset, length]] = spans
    return c.write(buffer.on(source, offset, length), buffer.on(target, offset, length), { after, add })
  }
  return c.stream(() => {
    for (const [offset, length] of spans)
      c.write(buffer.on(source, offset, length), buffer.on(target, offset, length), { add })
  }, after)[0]
}

/** Sends at once. Each member's next step waits for all that it sent and received. */
function step(phase: Phase, sends: [from: number, to: number, spans: Span[]][], add: boolean): void {
  const touched = new Map<number, FlowIndex[]>()
  for (const [from, to, spans] of sends) {
    const flow = send(phase, from, to, spans, add)
    for (const member of [from, to]) {
      if (!touched.has(member)) touched.set(member, [])
      touched.get(member)!.push(flow)
    }
  }
  const senders = new Set(sends.map(([from]) => from))
  for (const [member, flows] of touched) {
    const position = phase.members[member]
    if (!senders.has(member)) flows.push(...phase.ready[position])
    const nothing = phase.buffer.on(phase.c.ranks[position], 0, 0)
    // An empty local write stands for many, so that the next step does not depend on each of them.
    phase.ready[position] = flows.length > 4 ? [phase.c.write(nothing, nothing, { after: flows })] : flows
  }
}

export const direct: Pattern = (phase, reduces) => {
  const { members, blocks } = phase
  const sends = members.flatMap((_, from) =>
    members.flatMap((_, to): [number, number, Span[]][] =>
      to === from ? [] : [[from, to, blocks[reduces ? to : from]]],
    ),
  )
  step(phase, sends, reduces)
}

export const ring: Pattern = (phase, reduces) => {
  const { members, blocks, ready } = phase
  const { length } = members
  const sent = new Array<FlowIndex>(length)
  for (let turn = 0; turn < length - 1; turn++) {
    const lag = reduces ? turn + 1 : turn
    for (let from = 0; from < length; from++)
      sent[from] = send(phase, from, (from + 1) % length, blocks[(from - lag + length) % length], reduces)
    for (let member = 0; member < length; member++)
      ready[members[member]] = [sent[member], sent[(member + length - 1) % length]]
  }
}

/** Halves that differ by one member let two of the larger share a partner, so any number of ranks will do. */
export const halvingDoubling: Pattern = (phase, reduces) => {
  function within(low: number, high: number): void {
    if (high - low < 2) return
    const middle = Math.ceil((low + high) / 2)
    const halves = [
      { first: low, size: middle - low, spans: joinSpans(phase.blocks.slice(low, middle)) },
      { first: middle, size: high - middle, spans: joinSpans(phase.blocks.slice(middle, high)) },
    ]
    const sends = halves.flatMap(({ first, size }, half) =>
      Array.from({ length: size }, (_, index): [number, number, Span[]] => {
        const other = halves[1 - half]
        const partner = other.first + (index % other.size)
        return reduces ? [first + index, partner, other.spans] : [partner, first + index, other.spans]
      }),
    )
    if (reduces) step(phase, sends, true)
    within(low, middle)
    within(middle, high)
    if (!reduces) step(phase, sends, false)
  }
  within(0, phase.members.length)
}

import { describe, expect, it } from 'vitest'
import { seededRandom } from '@engine/arithmetic'
import { channelOf, graph, mesh, profileJob, profileWrites, timeNs, topologyOf } from '../../support/fabric'

const BY_MULTI_WRITE = `(c) => c.ranks.forEach((rank, at) =>
  c.multiWrite(x.on(rank), c.ranks.map((to) => y.on(to, at * 5, 5)), { via: VIA }))`

function allGatherBy(chip, algorithm: string) {
  return profileJob(
    chip,
    `const x = job.input('x', 'int16', 5), y = job.output('y', 'int16', 5 * job.ranks)
     return { host(h) { h.queue().allGather(x, y, { algorithm: ${algorithm} }) } }`,
    { check: true },
  )
}

/** A random tree over ranks and switches, and some more links. */
function randomTopology(seed: number) {
  const random = seededRandom(seed)
  const below = (limit: number) => Math.floor(random() * limit)
  const ranks = seed % 5 === 0 ? 65 + below(40) : 2 + below(20)
  const nodes = [...Array(ranks).keys(), ...['a', 'b', 'c'].slice(below(4))]
    .map((node) => ({ node, key: random() }))
    .sort((a, b) => a.key - b.key)
  const links = nodes.slice(1).map(({ node }, at) => [node, nodes[below(at + 1)].node])
  for (let extra = below(ranks); extra > 0; extra--)
    links.push([nodes[below(nodes.length)].node, nodes[below(nodes.length)].node])
  return graph(
    ranks,
    links.filter(([from, to]) => from !== to),
    { switchMulticast: below(2) },
  )
}

describe('MultiWrite', () => {
  it('sends one copy for each next hop, and delivers on the way', () => {
    const tree = graph(6, [
      [0, 1],
      [1, 2],
      [1, 3],
      [3, 4],
      [0, 5],
    ])
    const run = profileWrites(tree, 'c.multiWrite(x.on(0), [1, 2, 4].map((rank) => y.on(rank)))')
    const used = run.parts.fabric.channels
      .filter(({ bytes }) => bytes > 0)
      .map(({ name, bytes }) => `${name}: ${bytes}`)
    expect(used).toEqual([
      'rank 0 → rank 1: 1000',
      'rank 1 → rank 2: 1000',
      'rank 1 → rank 3: 1000',
      'rank 3 → rank 4: 1000',
    ])
  })

  it('goes through the relay that it names', () => {
    const run = profileWrites(mesh(4), 'c.multiWrite(x.on(0), [y.on(1), y.on(2)], { via: 3 })')
    const bytes = ['rank 0 → rank 3', 'rank 3 → rank 1', 'rank 0 → rank 1'].map(
      (name) => channelOf(run, name).bytes,
    )
    expect(bytes).toEqual([1000, 1000, 0])
  })

  it.each([
    [64, 0],
    [1024, 0.0313],
  ])('spends payload on the bitmap of %i ranks: %f', (ranks, share) => {
    const chip = topologyOf({
      server: { ranks: 8, wiring: 'mesh', link: 'wire' },
      clos: { servers: ranks / 8, serversPerLeaf: 8, link: 'wire' },
    })
    const writes = 'c.multiWrite(x.on(0), [y.on(job.ranks - 1), y.on(job.ranks - 2)], { via: job.ranks - 8 })'
    expect(1 - 100 / timeNs(profileWrites(chip, writes, { without: ['launch', 'latency'] }))).toBeCloseTo(
      share,
      3,
    )
  })

  it.each(Array.from({ length: 20 }, (_, seed) => seed))(
    'delivers exactly once on random topology %i',
    (seed) => {
      const via = seed % 2 ? 'undefined' : '(rank * 7 + 3) % job.ranks'
      const { check, fabric } = allGatherBy(randomTopology(seed), BY_MULTI_WRITE.replace('VIA', via)).summary
      expect(check.passed).toBe(true)
      expect(check.outputs.map(({ elements }) => elements)).toEqual([
        5 * fabric.ranks ** 2,
        5 * fabric.ranks ** 2,
      ])
    },
  )
})

describe('the check of an algorithm', () => {
  const failures = (algorithm) =>
    allGatherBy(mesh(3), algorithm)
      .summary.check.outputs.filter(({ passed }) => !passed)
      .map(({ tensor, firstMismatch }) => `${tensor}: ${firstMismatch.actual}`)
  const all = `(${BY_MULTI_WRITE.replace('VIA', 'undefined')})(c)`

  it('finds a second copy, though its bytes are right', () => {
    expect(failures(`(c) => { ${all}; c.write(x.on(0), y.on(2, 0, 5)) }`)).toEqual([
      'AllGather: exactly once: written 2 times on rank 2',
    ])
  })

  it('finds a destination that is left out', () => {
    const forgetful = BY_MULTI_WRITE.replace('VIA', 'undefined').replace('c.ranks.map', '[0, 2].map')
    expect(failures(forgetful).at(-1)).toBe('AllGather: exactly once: written 0 times on rank 1')
  })

  it('finds a forward that does not wait for its data', () => {
    const passOn = (after) => `(c) => c.ranks.forEach((rank) => {
      const [own, next, last] = [0, 1, 2].map((step) => y.on((rank + step) % 3, rank * 5, 5))
      c.write(x.on(rank), own)
      const first = c.write(x.on(rank), next)
      c.write(next, last, { after: ${after} }) })`
    expect(failures(passOn('first'))).toEqual([])
    expect(failures(passOn('[]'))).toEqual([expect.stringContaining('AllGather: values')])
  })
})

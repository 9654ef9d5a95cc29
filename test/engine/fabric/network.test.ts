import { describe, expect, it } from 'vitest'
import { seededRandom } from '@engine/arithmetic'
import { EventQueue } from '@engine/simulation/event-queue'
import { Flow, Network } from '@engine/simulation/fabric/network'
import { channelOf, graph, mesh, profileWrites, timeNs, topologyOf } from '../../support/fabric'

/** The time at which each flow ends, when all start together. */
function endsNs(capacities: number[], flows: { channels: number[]; bytes: number }[], crowdFlows?: number) {
  const events = new EventQueue()
  const network = new Network(events, Float64Array.from(capacities), undefined, crowdFlows)
  class Timed extends Flow {
    fire() {
      network.end(this)
    }
  }
  const timed = flows.map(
    ({ channels, bytes }) => new Timed({ channels, weights: channels.map(() => 1), latencyNs: 0 }, bytes),
  )
  for (const flow of timed) network.start(flow)
  events.run()
  return timed.map(({ dueNs }) => dueNs)
}

/** The textbook way: fill all links at once, from scratch after every end. */
function plainEndsNs(capacities, flows) {
  const left = new Map<number, number>(flows.map(({ bytes }, index) => [index, bytes]))
  const ends: number[] = []
  for (let nowNs = 0; left.size > 0;) {
    const [spare, rates] = [[...capacities], new Map()]
    while (rates.size < left.size) {
      const users = spare.map((_, link) =>
        [...left.keys()].filter((f) => !rates.has(f) && flows[f].channels.includes(link)),
      )
      const shares = users.map(({ length }, link) => (length > 0 ? spare[link] / length : Infinity))
      const rate = Math.min(...shares)
      for (const flow of users[shares.indexOf(rate)]) {
        rates.set(flow, rate)
        for (const link of flows[flow].channels) spare[link] -= rate
      }
    }
    const stepNs = Math.min(...[...left].map(([flow, bytes]) => bytes / rates.get(flow)))
    nowNs += stepNs
    for (const [flow, bytes] of left) {
      left.set(flow, bytes - stepNs * rates.get(flow))
      if (left.get(flow) < 1e-6 && left.delete(flow)) ends[flow] = nowNs
    }
  }
  return ends
}

function randomTraffic(seed: number, links: number, count: number) {
  const random = seededRandom(seed)
  const link = () => Math.floor(random() * links)
  const capacities = Array.from({ length: links }, () => 1 + 9 * random())
  const flows = Array.from({ length: count }, () => ({
    channels: [...new Set([link(), link(), link()])],
    bytes: 1000 + 1e5 * random(),
  }))
  return [capacities, flows] as const
}

describe('max-min fairness', () => {
  it('gives what one flow cannot use to the others', () => {
    const flows = [[0, 1], [0], [0]].map((channels) => ({ channels, bytes: 900 }))
    expect(endsNs([10, 1], flows)).toEqual([900, 200, 200])
  })

  it.each([1, 2, 3, 4, 5])('agrees with plain water-filling on random traffic %i', (seed) => {
    const traffic = randomTraffic(seed, 12, 30)
    const expected = plainEndsNs(...traffic)
    endsNs(...traffic).forEach((ns, flow) => expect(ns / expected[flow]).toBeCloseTo(1, 5))
  })

  it('ends a crowd within 0.5% of dividing anew after every flow', () => {
    const traffic = randomTraffic(1, 60, 1500)
    expect(Math.max(...endsNs(...traffic)) / Math.max(...endsNs(...traffic, Infinity))).toBeCloseTo(1, 2)
  })
})

describe('a write', () => {
  const chain = (figures = {}) =>
    graph(
      3,
      [
        [0, 1],
        [1, 2],
      ],
      figures,
    )

  it('takes its bytes over the rate, and the latency of each link', () => {
    expect(
      timeNs(
        profileWrites(
          graph(2, [
            [0, 's'],
            ['s', 1],
          ]),
          'c.write(x.on(0), y.on(1))',
          { without: ['launch'] },
        ),
      ),
    ).toBeCloseTo(300)
  })

  it('has the two directions of a link to itself', () => {
    expect(
      timeNs(profileWrites(mesh(2), 'c.write(x.on(0), y.on(1)); c.write(x.on(1), y.on(0))')),
    ).toBeCloseTo(100)
  })

  it('pays a relay by the packet, and with that effect off is forwarded as it arrives', () => {
    const slow = chain({ packetBytes: 1024, relay: { wakeNs: 50, receiveNs: 300, copyNs: 100 } })
    expect(
      timeNs(profileWrites(slow, 'c.write(x.on(0), y.on(2))', { without: ['launch', 'latency'] })),
    ).toBeCloseTo(450)
    expect(timeNs(profileWrites(slow, 'c.write(x.on(0), y.on(2))'))).toBeCloseTo(100)
  })

  it('prefers a longer way over switches to a relay', () => {
    const run = profileWrites(
      graph(3, [
        [0, 1],
        [1, 2],
        [0, 'a'],
        ['a', 'b'],
        ['b', 2],
      ]),
      'c.write(x.on(0), y.on(2))',
    )
    expect([channelOf(run, 'a → b').bytes, channelOf(run, 'rank 0 → rank 1').bytes]).toEqual([1000, 0])
  })

  it('starts after the writes that it names', () => {
    expect(
      timeNs(profileWrites(chain(), 'c.write(y.on(1), y.on(2), { after: c.write(x.on(0), y.on(1)) })')),
    ).toBeCloseTo(200)
  })

  it('is striped over parallel links', () => {
    expect(
      timeNs(
        profileWrites(
          graph(2, [
            [0, 1],
            [1, 0],
          ]),
          'c.write(x.on(0), y.on(1))',
        ),
      ),
    ).toBeCloseTo(50)
  })

  it('shares an oversubscribed uplink', () => {
    const clos = topologyOf({
      server: { ranks: 4, wiring: 'mesh', link: 'wire' },
      clos: { servers: 2, serversPerLeaf: 1, oversubscription: 4, link: 'wire' },
    })
    const run = profileWrites(clos, 'for (const rank of [0, 1, 2, 3]) c.write(x.on(rank), y.on(rank + 4))')
    expect(timeNs(run)).toBeCloseTo(400)
    expect(run.summary.fabric.busiest[0].name).toBe('leaf 0 → spine')
  })

  it('shows in the load over time', () => {
    const { parts } = profileWrites(
      graph(3, [
        [0, 1],
        [1, 2, 'slow'],
      ]),
      'c.write(y.on(1), y.on(2), { after: c.write(x.on(0), y.on(1)) })',
    )
    const { channels, bins, binNs, loadPercent } = parts.fabric
    const loadsAt = (ns) => [0, 2].map((row) => loadPercent[row * bins + Math.floor(ns / binNs)])
    expect([channels[0].name, channels[2].name]).toEqual(['rank 0 → rank 1', 'rank 1 → rank 2'])
    expect([loadsAt(50), loadsAt(300)]).toEqual([
      [100, 0],
      [0, 100],
    ])
  })
})

describe('a bad topology', () => {
  it.each([
    [() => graph(3, [[0, 1]]), /test\.ts:3: .*rank 2 is unreachable from rank 0/],
    [() => graph(3, [[0, 7]]), /ends at rank 7/],
    [() => graph(3, [[0, 2, 'optical']]), /Unknown link type "optical"/],
    [() => topologyOf({}), /give either server/],
  ])('is refused with its cause %#', (topology, message) => {
    expect(() => profileWrites(topology(), 'c.write(x.on(0), y.on(2))')).toThrow(message)
  })
})

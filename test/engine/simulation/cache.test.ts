import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { Region, type Space } from '@engine/program/memory'
import { Cache } from '@engine/simulation/cache'

const LINE = 512
const EXACT = { weight: 1, depth: 0 }
const tensor = (lines: number): Space => ({ name: 't', bytes: lines * LINE, scope: 'chip' })

function stream(cache: Cache, space: Space, isWrite: boolean, allocates = true) {
  const totals = { missLines: 0, writeBackLines: 0 }
  for (let address = 0; address < space.bytes; address += 4 * LINE) {
    cache.access(new Region(space, address, 4 * LINE), isWrite, allocates, EXACT)
    totals.missLines += cache.missBytes / LINE
    totals.writeBackLines += cache.writeBackBytes / LINE
  }
  return totals
}

describe('a cache of 4096 lines', () => {
  const newCache = () => new Cache(4096 * LINE, LINE)

  it('keeps, for a core that has yet to jump, the lines that the jump of another pushed out', () => {
    const [cache, shared] = [newCache(), new Region(tensor(100_000), 0, 100 * LINE)]
    const window = { repeats: 200, skippedIterations: 200, outer: undefined }
    const missedLines = (epoch: number, scope = EXACT) => {
      cache.access(shared, false, true, scope, epoch)
      return cache.missBytes / LINE
    }
    cache.enterEpoch(0)
    expect(missedLines(0, { weight: 201, depth: 1, window })).toBe(100)
    cache.carryForward(window)
    cache.enterEpoch(1)
    expect([missedLines(0), missedLines(1)]).toEqual([0, 100])
  })

  it('hits on a second pass over what fits, and never on one over what does not', () => {
    for (const [lines, secondMisses] of [
      [4000, 0],
      [5000, 5000],
    ]) {
      const [cache, space] = [newCache(), tensor(lines)]
      expect(stream(cache, space, false).missLines).toBe(lines)
      expect(stream(cache, space, false).missLines).toBe(secondMisses)
    }
  })

  it('writes dirty lines back only as they are pushed out', () => {
    const cache = newCache()
    expect(stream(cache, tensor(4000), true).writeBackLines).toBe(0)
    expect(stream(cache, tensor(1096), false).writeBackLines).toBeCloseTo(1000)
    expect(stream(cache, tensor(20_000), false).writeBackLines).toBeCloseTo(3000)
  })

  it('keeps its contents under reads that bypass it', () => {
    const [cache, kept] = [newCache(), tensor(4000)]
    stream(cache, kept, true)
    expect(stream(cache, tensor(20_000), false, false)).toEqual({ missLines: 20_000, writeBackLines: 0 })
    expect(stream(cache, kept, false).missLines).toBe(0)
  })

  it('fetches whole lines for short strided rows', () => {
    const cache = newCache()
    cache.access(new Region(tensor(100), 0, 128, 10, 2 * LINE), false, true, EXACT)
    expect([cache.missBytes, cache.fillBytes]).toEqual([10 * 128, 10 * LINE])
  })
})

it('misses exactly as a list-based LRU does while each generation is one line', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(40), { minLength: 200, maxLength: 200 }), (lines) => {
      const [cache, space] = [new Cache(16 * LINE, LINE), tensor(64)]
      let recent: number[] = []
      for (const line of lines) {
        cache.access(new Region(space, line * LINE, LINE), false, true, EXACT)
        expect(cache.missBytes > 0).toBe(!recent.includes(line))
        recent = [line, ...recent.filter((other) => other !== line)].slice(0, 16)
      }
    }),
    { seed: 7, numRuns: 30 },
  )
})

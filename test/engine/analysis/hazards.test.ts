import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ascendSource, profileSource } from '../../support/kernels'

const hazardsOf = (body: string) => profileSource(ascendSource(body), { without: ['all'] }).summary.hazards!
const linesOf = ({ sides }: any) => sides.map(({ line }: any) => line).sort((a: number, b: number) => a - b)

it('names both lines when any needed flag is removed from a random pipeline', () => {
  const pipeline = fc.record({
    tiles: fc.integer({ min: 3, max: 6 }),
    buffers: fc.integer({ min: 1, max: 2 }),
    blocks: fc.integer({ min: 1, max: 40 }),
    cores: fc.integer({ min: 1, max: 4 }),
    nops: fc.nat(100_000),
    removed: fc.constantFrom('MTE2_V', 'V_MTE3', 'V_MTE2', 'MTE3_V'),
  })
  const [LOAD, COMPUTE, STORE] = [7, 9, 11]
  const guarded = {
    MTE2_V: [LOAD, COMPUTE],
    V_MTE2: [LOAD, COMPUTE],
    V_MTE3: [COMPUTE, STORE],
    MTE3_V: [COMPUTE, STORE],
  }
  fc.assert(
    fc.property(pipeline, ({ tiles, buffers, blocks, cores, nops, removed }) => {
      const n = blocks * 16
      // The no-ops can make the timing safe by luck. That must not hide the hazard.
      const source = (
        without: string,
      ) => `const x = gm.input('x', 'fp16', ${n * tiles * cores}), z = gm.output('z', 'fp16', ${n * tiles * cores})
        return { blockDim: ${cores}, vector(k) { const ins = k.TBuf('UB', 'fp16', ${n * buffers}), outs = k.TBuf('UB', 'fp16', ${n * buffers})
        const set = (e, id) => e !== '${without}' && k.SetFlag(e, id), wait = (e, id) => e !== '${without}' && k.WaitFlag(e, id)
        for (let t = 0; t < ${tiles}; t++) { const b = t % ${buffers}, at = (k.GetBlockIdx() * ${tiles} + t) * ${n}, again = t + ${buffers} < ${tiles}
          if (t >= ${buffers}) wait('V_MTE2', b)
          k.DataCopy(ins.at(b * ${n}), x.at(at), ${n})
          set('MTE2_V', b); k.Nop(${nops}); wait('MTE2_V', b); if (t >= ${buffers}) wait('MTE3_V', b)
          k.Abs(outs.at(b * ${n}), ins.at(b * ${n}), ${n})
          if (again) set('V_MTE2', b); set('V_MTE3', b); k.Nop(${nops}); wait('V_MTE3', b)
          k.DataCopy(z.at(at), outs.at(b * ${n}), ${n})
          if (again) set('MTE3_V', b) } } }`
      expect(hazardsOf(source(''))).toEqual([])
      expect(hazardsOf(source(removed)).map(linesOf)).toEqual([guarded[removed]])
    }),
    { seed: 4, numRuns: 40 },
  )
})

describe('between cores', () => {
  const twoCores = (statements: string) =>
    hazardsOf(`const w = gm.workspace('w', 'fp32', 4096, { fill: () => 0 }), x = gm.input('x', 'fp32', 64)
      return { blockDim: 2, vector(k) { const ub = k.TBuf('UB', 'fp32', 512), me = k.GetBlockIdx(); k.AssumeFilled(ub, 1)
      ${statements} } }`)
  const exchange = (sync: string) =>
    `k.DataCopy(w.at(me * 64), ub, 64); ${sync}\n k.DataCopy(ub.at(64), w.at(64 - me * 64), 64)`

  it('finds a read that no barrier separates from a write', () =>
    expect(twoCores(exchange('')).map(linesOf)).toEqual([[4, 5]]))
  it('accepts it behind SyncAll', () => expect(twoCores(exchange('k.SyncAll()'))).toEqual([]))
  it('accepts a signal from the writing pipe', () =>
    expect(twoCores(exchange("k.CrossCoreSetFlag(0, 'MTE3', 0); k.CrossCoreWaitFlag(0, 0)"))).toEqual([]))
  it('refuses a signal from another pipe', () =>
    expect(twoCores(exchange("k.CrossCoreSetFlag(0, 'V', 0); k.CrossCoreWaitFlag(0, 0)"))).toHaveLength(1))
  it('accepts two atomic writes', () =>
    expect(twoCores("k.DataCopy(w, ub, 64, { atomic: 'add' })")).toEqual([]))
  it('refuses an atomic write beside a plain one', () =>
    expect(twoCores("k.DataCopy(w, ub, 64, me ? { atomic: 'add' } : {})")).toHaveLength(1))
  it('tells interleaved rows apart', () =>
    expect(twoCores('k.DataCopy(w.at(me * 8), ub, { rows: 8, cols: 8, dstStride: 16 })')).toEqual([]))
  it('watches an input that is written', () =>
    expect(twoCores('if (me) k.DataCopy(x, ub, 8); else k.DataCopy(ub, x, 8)')).toHaveLength(1))
})

it('finds reads of unwritten memory, on the core and in GM', () => {
  const hazards = hazardsOf(`const w = gm.workspace('w', 'fp16', 64)
    return { blockDim: 1, vector(k) { const ub = k.TBuf('UB', 'fp16', 256); k.Duplicate(ub, 0, 32)
    k.Abs(ub, ub, 48)
    k.DataCopy(ub.at(128), w, 64) } }`)
  expect(hazards.map(({ message }) => message)).toEqual([
    expect.stringMatching(/test.ts:4.*byte 64 of UB/),
    expect.stringMatching(/test.ts:5.*byte 0 of w/),
  ])
})

it('finds a flag that is left set', () => {
  expect(hazardsOf("return { blockDim: 3, vector(k) { k.SetFlag('V_MTE2', 2) } }")).toMatchObject([
    { kind: 'flag-left-set', count: 3, sides: [{ line: 2 }] },
  ])
})

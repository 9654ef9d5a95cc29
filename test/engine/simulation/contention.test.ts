import { describe, expect, it } from 'vitest'
import { predict } from '@engine/prediction/verrocchio'
import type { QueuedProgram } from '@engine/program/program'
import { listSlices } from '@engine/run/timeline'
import { simulate } from '@engine/simulation/simulate'
import {
  bareProgram,
  busTransfer,
  COMPUTE,
  LOAD,
  NO_EFFECTS,
  privateWork,
  SCALAR,
  STORE,
} from '../../support/programs'

describe.each([
  ['simulation', simulate],
  ['prediction', predict],
])('%s', (_, model) => {
  function endsNs(program: QueuedProgram) {
    const slices = listSlices(model(program, { effects: NO_EFFECTS, maxSlices: 100 }).recording!.timeline)
    return Object.fromEntries(
      slices.map(({ name, startNs, durNs }) => [name, Math.round((startNs + durNs) * 1000) / 1000]),
    )
  }
  const loadThenStore = (storeBytes: number, initNs = 0) =>
    bareProgram((emit) => {
      emit.work(LOAD, 'load', busTransfer(64_000, 1e6, { initNs }))
      emit.work(SCALAR, 'nops', privateWork(1000))
      emit.work(STORE, 'store', busTransfer(storeBytes, 1e6, { initNs }))
    })

  it('ends a 64,000 B load and a 32,000 B store from 1,000 ns together at 3,000 ns', () => {
    expect(endsNs(loadThenStore(32_000))).toMatchObject({ load: 3000, store: 3000 })
  })

  it('gives the load the whole bus back once a 16,000 B store has ended', () => {
    expect(endsNs(loadThenStore(16_000))).toMatchObject({ load: 2500, store: 2000 })
  })

  it('does not share Init, which is not data', () => {
    expect(endsNs(loadThenStore(16_000, 40))).toMatchObject({ load: 2540, store: 2040 })
  })

  it('gives what a slow port cannot use to the other transfer', () => {
    const program = bareProgram((emit) => {
      emit.work(LOAD, 'slow', busTransfer(8000, 8))
      emit.work(STORE, 'fast', busTransfer(12_000))
    })
    expect(endsNs(program)).toMatchObject({ slow: 1000, fast: 12_000 / (32 - 8) })
  })

  it('pairs the k-th wait with the k-th set, and counts latency only for the consumer', () => {
    const program = bareProgram((emit) => {
      for (const name of ['first', 'second']) {
        emit.wait(COMPUTE, 0, 'ready')
        emit.work(COMPUTE, name, privateWork(10))
      }
      for (const name of ['load 1', 'load 2']) {
        emit.work(LOAD, name, privateWork(100, { latencyNs: 30 }))
        emit.set(LOAD, 0, 'ready')
      }
    })
    expect(endsNs(program)).toMatchObject({ 'load 2': 200, first: 140, second: 240 })
  })

  describe('N cores that start d apart', () => {
    const [d, rate] = [61, 32]
    const timeNs = (cores: number, work: () => ReturnType<typeof privateWork>) =>
      model(
        bareProgram((emit) => emit.work(LOAD, 'work', work()), { cores, startGapNs: d }),
        { effects: new Set(['skew']) },
      ).timeNs

    it.each([1, 2, 8, 32])('take 2(N-1)d + (Ds - (N-1) Th d) / Th on a private pipe, N = %i', (n) => {
      const bytes = 64_000
      expect(timeNs(n, () => privateWork(bytes / rate))).toBeCloseTo(
        2 * (n - 1) * d + (bytes - (n - 1) * rate * d) / rate,
      )
    })

    it.each([1, 2, 8, 32])('take 2(N-1)d + (N Ds - 2(N-1) Th d) / Th on the bus, N = %i', (n) => {
      const bytes = 64_000
      expect(timeNs(n, () => busTransfer(bytes))).toBeCloseTo(
        2 * (n - 1) * d + (n * bytes - 2 * (n - 1) * rate * d) / rate,
      )
    })

    it('take (N-1)d + Ds / Th past the last overlap, and never beat the bus', () => {
      expect(timeNs(16, () => busTransfer(320))).toBeCloseTo(15 * d + 320 / rate)
      expect(timeNs(16, () => busTransfer(2400))).toBeCloseTo((16 * 2400) / rate)
    })
  })
})

describe('dispatch', () => {
  const tenShortOnes = (emit: any) =>
    Array.from({ length: 10 }, () => emit.work(COMPUTE, 'short', privateWork(2)))

  it('bounds a stream of short instructions', () => {
    expect(
      simulate(bareProgram(tenShortOnes, { dispatchCycles: 7 }), { effects: new Set(['dispatch']) }).timeNs,
    ).toBeCloseTo(10 * 7 + 2)
  })

  it('stops at a full queue, which delays a copy placed after it', () => {
    const program = bareProgram(
      (emit) => {
        for (let i = 0; i < 10; i++) emit.work(COMPUTE, 'long', privateWork(100))
        emit.work(LOAD, 'copy', privateWork(5000))
      },
      { queueDepth: 4 },
    )
    // The tenth enters the queue when the sixth starts.
    const { timeNs, usage } = simulate(program, { effects: new Set(['queues']) })
    expect(timeNs).toBeCloseTo(500 + 5000)
    expect(usage.pipes[SCALAR].waitNs.queue).toBeCloseTo(500)
    expect(simulate(program, { effects: NO_EFFECTS }).timeNs).toBeCloseTo(5000)
  })
})

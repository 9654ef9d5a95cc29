import fc from 'fast-check'
import { expect, it } from 'vitest'
import { predict } from '@engine/prediction/verrocchio'
import type { Emitter } from '@engine/program/emitter'
import { simulate } from '@engine/simulation/simulate'
import { experimentOf } from '../../support/kernels'
import { bareProgram, busTransfer, NO_EFFECTS, privateWork, SCALAR } from '../../support/programs'

const anyPipe = fc.integer({ min: 0, max: 3 })
const queuedPipe = fc.integer({ min: 1, max: 3 })
const costs = fc.record({ initNs: fc.nat(50), latencyNs: fc.nat(120) })
const step = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      is: fc.constant('transfer'),
      pipe: queuedPipe,
      bytes: fc.integer({ min: 32, max: 100_000 }),
      port: fc.integer({ min: 2, max: 200 }),
      costs,
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      is: fc.constant('work'),
      pipe: anyPipe,
      workNs: fc.integer({ min: 1, max: 3000 }),
      costs,
    }),
  },
  { weight: 3, arbitrary: fc.record({ is: fc.constant('set'), pipe: anyPipe, to: anyPipe }) },
  { weight: 3, arbitrary: fc.record({ is: fc.constant('wait'), choice: fc.nat() }) },
  { weight: 1, arbitrary: fc.record({ is: fc.constant('barrier'), pipe: anyPipe }) },
  { weight: 1, arbitrary: fc.record({ is: fc.constant('meet'), pipe: anyPipe }) },
)

/** A wait always follows its set in program order, so no program deadlocks. */
function emitSteps(emit: Emitter, steps: any[]) {
  const everyone = { name: 'all', scope: 'chip', senders: 1, receivers: 1, latencyNs: 0 } as const
  const open: { flag: number; to: number }[] = []
  for (const { is, pipe, ...rest } of steps) {
    if (is === 'transfer') emit.work(pipe, is, busTransfer(rest.bytes, rest.port, rest.costs))
    if (is === 'work') emit.work(pipe, is, privateWork(rest.workNs, pipe === SCALAR ? {} : rest.costs))
    if (is === 'barrier') emit.barrier(pipe, -1, is)
    if (is === 'set') {
      open.push({ flag: pipe * 4 + rest.to, to: rest.to })
      emit.set(pipe, pipe * 4 + rest.to, is)
    }
    if (is === 'wait' && open.length > 0) {
      const [{ flag, to }] = open.splice(rest.choice % open.length, 1)
      emit.wait(to, flag, is)
    }
    if (is === 'meet') {
      emit.arrive(pipe, everyone)
      emit.await(everyone)
    }
  }
}

it('simulates random equal-work programs, with all effects off, within 0.1% of prediction', () => {
  const machine = fc.record({
    cores: fc.integer({ min: 1, max: 24 }),
    busBytesPerNs: fc.integer({ min: 8, max: 1500 }),
  })
  fc.assert(
    fc.property(fc.array(step, { minLength: 5, maxLength: 120, size: 'max' }), machine, (steps, options) => {
      const program = bareProgram((emit) => emitSteps(emit, steps), {
        ...options,
        startGapNs: 61,
        segmentBytes: 4096,
        dispatchCycles: 5,
        queueDepth: 2,
      })
      const predictedNs = predict(program, { effects: NO_EFFECTS }).timeNs
      expect(Math.abs(simulate(program, { effects: NO_EFFECTS }).timeNs - predictedNs)).toBeLessThanOrEqual(
        predictedNs * 0.001,
      )
    }),
    { seed: 310, numRuns: 300 },
  )
})

it.each([
  { kernel: 'ascend/add', params: { n: 48 * 16384 * 4 } },
  { kernel: 'ascend/add', chip: 'ascend-310', params: { n: 2 * 64 * 3000, tile: 64 } },
  { kernel: 'ascend/bus-contention', params: { cores: 2, loadBytes: 5e6, storeBytes: 2e6, nops: 100_000 } },
  { kernel: 'ascend/matmul', params: { m: 1536, n: 1024, k: 1024, tileM: 128, tileN: 256 } },
])('does so for $kernel too', (request) => {
  const experiment = experimentOf({ ...request, without: ['all'] })
  expect(Math.abs(experiment.simulate().timeNs / experiment.predict().timeNs - 1)).toBeLessThan(0.001)
})

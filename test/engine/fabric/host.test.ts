import { describe, expect, it } from 'vitest'
import { listSlices } from '@engine/run/timeline'
import { mesh, profileJob, timeNs } from '../../support/fabric'
import { experimentOf, profileRun } from '../../support/kernels'

const BUFFERS = `const x = job.input('x', 'uint8', 4000), y = job.output('y', 'uint8', 4000),
  pinned = job.input('pinned', 'uint8', 4000, { host: 'pinned' }), pageable = job.input('pageable', 'uint8', 4000, { host: 'pageable' })`

/** The calls start on line 5. Each launch takes 1000 ns, a replay 3000 and an event none. */
const hosted = (calls: string, { hosts = 1, ...options } = {} as any) =>
  profileJob(
    mesh(2),
    `${BUFFERS}\nreturn { hosts: ${hosts}, host(h) { const a = h.queue('a'), b = h.queue('b')\n${calls} } }`,
    options,
  )
const FREE = { without: ['all'] }
const startOf = (run, name) => listSlices(run.parts.timeline).find((slice) => slice.name === name).startNs

describe('queues', () => {
  it.each([
    ['run in order, behind their launches', "a.work('p', 5000); a.work('q', 5000)", 11_000],
    ['starve when the host is slower', "for (let i = 0; i < 10; i++) a.work('p', 100)", 10_100],
    ['run beside each other', "a.work('p', 5000); b.work('q', 5000)", 7000],
    ['wait for events', "a.work('p', 5000); b.wait(a.record()); b.work('q', 5000)", 11_000],
    [
      'wait for the latest record only',
      "const e = a.record(); b.wait(e); a.work('p', 5000); a.record(e); b.work('q', 5000)",
      7000,
    ],
    ['pass an event that was never recorded', "b.wait(h.event()); b.work('q', 5000)", 6000],
    ['hold a host that synchronizes', "a.work('p', 5000); h.synchronize(a); b.work('q', 5000)", 12_000],
    ['hold a host in a blocking copy', "h.copy(pinned, y); h.work('p', 500)", 2500],
    ['copy from pageable memory more slowly', 'a.copy(pageable, y)', 3000],
    ['copy to a peer over its link', 'a.copy(x, y.on(1))', 1500],
    ['copy within a rank', 'a.copy(x, y)', 1040],
  ])('%s', (_, calls, expectedNs) => {
    const run = hosted(calls)
    expect(timeNs(run)).toBeCloseTo(expectedNs)
    expect(run.summary.predictedUs * 1000).toBeCloseTo(expectedNs)
  })

  it('share the host link in one direction, which the closed form leaves out', () => {
    const { summary } = hosted('a.copy(pinned, x); b.copy(pinned, y)', FREE)
    expect([summary.simulatedUs, summary.gap[0].cause, summary.gap[0].us]).toEqual([2, 'sharing', 1])
    expect(timeNs(hosted('a.copy(pinned, x); b.copy(y, pageable)', FREE))).toBe(1000)
  })

  it('wait for a signal from another rank', () => {
    const calls =
      "if (h.rank === 0) { a.waitForSignal(1); a.work('q', 10) } else { a.work('p', 5000); a.notify(0) }"
    expect(startOf(hosted(calls, { hosts: 2 }), 'q')).toBe(6000)
  })

  it('time the stretch between two events', () => {
    const { fabric } = hosted(
      "a.work('p', 7000); const e = a.record(); a.work('q', 5000); h.time('q', e, a.record())",
    ).summary
    expect(fabric.timers).toEqual([{ name: 'q', us: 5 }])
  })
})

describe('a captured graph', () => {
  const FORK =
    "const g = a.capture(() => { b.wait(a.record()); a.work('p', 4000); b.work('q', 5000); a.wait(b.record()) });"

  it.each([
    ['runs nothing until it is replayed', FORK, 0],
    ['replays its branches side by side for one launch', `${FORK} a.replay(g)`, 8000],
    ['follows its own last run on another queue', `${FORK} a.replay(g); h.queue('c').replay(g)`, 13_000],
    ['nests', `${FORK} a.replay(a.capture(() => { a.replay(g); a.replay(g) }))`, 13_000],
  ])('%s', (_, calls, expectedNs) => expect(timeNs(hosted(calls))).toBe(expectedNs))

  it('joins a collective on each replay', () => {
    const run = hosted('const g = a.capture(() => a.allReduce(x, x)); a.replay(g); a.replay(g)', {
      hosts: 2,
      check: true,
    })
    expect([run.summary.fabric.collectives[0].calls, run.summary.check.passed]).toEqual([2, true])
  })

  it.each([
    ["a.capture(() => { b.wait(a.record()); b.work('q', 1) })", /b was forked in this capture/],
    ['a.capture(() => h.synchronize())', /cannot wait for work that is being captured/],
    ['a.beginCapture()', /never ends/],
    ['a.endCapture()', /No capture was begun/],
  ])('refuses %s', (calls, message) => expect(() => hosted(calls)).toThrow(message))
})

describe('kernels', () => {
  const params = (cores) => ({ n: 1 << 16, cores })
  const launch = (queue, cores, name = 'add') =>
    `${queue}.launch(add, { name: '${name}', params: ${JSON.stringify(params(cores))} });`
  const aloneNs = (cores) =>
    experimentOf({ kernel: 'ascend/add', chip: 'ascend-910b4', params: params(cores) }).simulate().timeNs
  const options = { without: ['launch'] }

  it("take what they take on the ranks' chip", () => {
    expect(timeNs(hosted(launch('a', 8)))).toBeCloseTo(1000 + aloneNs(8))
  })

  it('run side by side only while the chip has the cores', () => {
    expect(timeNs(hosted(launch('a', 20) + launch('b', 20), options))).toBeCloseTo(aloneNs(20))
    expect(timeNs(hosted(launch('a', 21) + launch('b', 21), options))).toBeCloseTo(2 * aloneNs(21))
  })

  it('get the cores by priority', () => {
    const run = hosted(
      launch('a', 40) + launch('b', 40, 'late') + launch("h.queue('c', { priority: -1 })", 40, 'urgent'),
      options,
    )
    expect(startOf(run, 'urgent')).toBeLessThan(startOf(run, 'late'))
  })

  it('hide a part of the AllReduce when overlapped', () => {
    const [sequential, overlapped] = ['sequential', 'overlapped'].map(
      (variant) =>
        profileRun({ kernel: 'fabric/matmul-allreduce', variant, params: { m: 2048, k: 8192, bands: 2 } })
          .summary,
    )
    const hiddenUs = sequential.simulatedUs - overlapped.simulatedUs
    expect(hiddenUs).toBeGreaterThan(0)
    expect(sequential.findings.find(({ rule }) => rule === 'OVERLAP').gainUs).toBeGreaterThan(hiddenUs)
  })

  it.each([
    ['fabric/matmul-allreduce', 'overlapped'],
    ['fabric/host-pipeline', 'graph'],
    ['fabric/allgather', 'multiwrite-full'],
    ['fabric/allgather', 'unicast-paired'],
  ])('%s %s passes its check', (kernel, variant) => {
    expect(profileRun({ kernel, variant, check: true }).summary.check.passed).toBe(true)
  })
})

describe('a wait that can never end', () => {
  it('is reported with its cycle', () => {
    const calls = 'a.waitForSignal(1 - h.rank)\na.notify(1 - h.rank)'
    expect(() => hosted(calls, { hosts: 2 })).toThrow(
      /a of rank 0 waits for signal "done" from a of rank 1 at \S+:5.*\n.*a of rank 1 waits for signal "done" from a of rank 0, which closes the cycle/,
    )
  })

  it('is reported when collectives are joined in different orders', () => {
    const calls = `const calls = [() => a.allReduce(x, x, { name: 'first' }), () => a.allReduce(y, y, { name: 'second', group: [1, 0] })]
      calls[h.rank](); calls[1 - h.rank]()`
    expect(() => hosted(calls, { hosts: 2 })).toThrow(
      /rank 0 waits for a of rank 1 to join first.*\n.*rank 1 waits for a of rank 0 to join second/,
    )
  })

  it('names a signal that is never sent', () => {
    expect(() => hosted("a.waitForSignal(1, 'ready')")).toThrow(
      /rank 0 waits for signal "ready", and rank 1 never sends it/,
    )
  })
})

import { expect, it } from 'vitest'
import { faultsOf, profileBuild } from '../../support/dialects'

/** The body stands on line 3. */
function run(body: string, options = {}) {
  const head = `const x = job.input('x', 'fp32', 64, { host: 'pinned' }), y = job.output('y', 'fp32', 64, { host: 'pinned' }), d = job.workspace('d', 'fp32', 64); return { reference: ({ x }) => ({ y: [x[0]] }), host(rt) { const q = rt.cnrtQueueCreate(), n = rt.cnrtNotifierCreate()`
  return profileBuild('cnrt', 'mlu370-pcie2', `${head}\n${body}\n} }`, options)
}

it('takes data through a peer and back', () => {
  const body = `rt.cnrtMemcpy(d, x, 256, 'cnrtMemcpyHostToDev'); rt.cnrtMemcpyPeerAsync(d, 1, d, 0, 256, q); rt.cnrtPlaceNotifier(n, q)
    rt.cnrtSetDevice(1); rt.cnrtQueueWaitNotifier(n, null); rt.cnrtMemcpyAsync(y, d, 256, null); rt.cnrtSyncDevice()`
  expect(faultsOf({ summary: { hazards: [], ...run(body, { check: true }).summary } })).toEqual([])
})

it.each([
  ["rt.cnrtMemcpyAsync(d, x, 256, q, 'cnrtMemcpyDevToHost')", 'MemcpyDirectionInvalid'],
  ['rt.cnrtMemcpyAsync(d, x, 260, q)', 'ArgsInvalid'],
  ['rt.cnrtSetDevice(2)', 'DeviceInvalid'],
  ['rt.cnrtQueueDestroy(q); rt.cnrtQueueSync(q)', 'InvalidResourceHandle'],
  ['rt.cnrtQueueEndCapture(q)', 'IllegalState'],
  ['rt.cnrtQueueBeginCapture(null)', 'QueueCaptureUnsupported'],
  ['rt.cnrtQueueBeginCapture(q); rt.cnrtQueueSync(null)', 'QueueCaptureUnsupported'],
  ['rt.cnrtNotifierDuration(n, n)', 'CndrvFuncCall'],
])('%s fails with %s', (body, code) => expect(() => run(body)).toThrow(`test.ts:3: cnrtError${code}`))

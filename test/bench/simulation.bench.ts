import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { seededRandom } from '@engine/arithmetic'
import { experimentOf } from '../support/kernels'
import { fastestMs, report } from './measure'

const HEAP_ENTRIES = 256
const HEAP_OPERATIONS = 3_000_000
const ROUNDS = 7

/** The yardstick: pop the earliest time from a heap of doubles and push a later one. */
function heapPushAndPopNs() {
  const random = seededRandom(1)
  const delays = Float64Array.from({ length: 1 << 16 }, random)
  const heap = new Float64Array(HEAP_ENTRIES + 1)
  let size = 0
  function push(value: number) {
    let at = size++
    for (; at > 0 && heap[(at - 1) >> 1] > value; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1]
    heap[at] = value
  }
  function pop() {
    const top = heap[0]
    const value = heap[--size]
    let at = 0
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && heap[child + 1] < heap[child]) child++
      if (heap[child] >= value) break
      heap[at] = heap[child]
      at = child
    }
    heap[at] = value
    return top
  }
  while (size < HEAP_ENTRIES) push(random())
  const elapsedMs = fastestMs(() => {
    for (let operation = 0; operation < HEAP_OPERATIONS; operation++) push(pop() + delays[operation & 0xffff])
  }, 1)
  return (elapsedMs * 1e6) / HEAP_OPERATIONS
}

const add = (n: number) => experimentOf({ kernel: 'ascend/add', params: { n, cores: 48 } })
const [small, large] = [add(2 ** 28), add(10 * 2 ** 28)]
const { instructions: smallCount } = small.simulate({ exact: true })
const { instructions: largeCount } = large.simulate({ exact: true })

// Interleaved, so that a busy spell of the machine hits all alike.
const best = {
  heapNs: Infinity,
  smallMs: Infinity,
  largeMs: Infinity,
  recordedMs: Infinity,
  predictMs: Infinity,
}
for (let round = 0; round < ROUNDS; round++) {
  best.heapNs = Math.min(best.heapNs, heapPushAndPopNs())
  best.smallMs = Math.min(
    best.smallMs,
    fastestMs(() => Array.from({ length: 10 }, () => small.simulate({ exact: true })), 1) / 10,
  )
  best.largeMs = Math.min(
    best.largeMs,
    fastestMs(() => large.simulate({ exact: true }), 1),
  )
  best.recordedMs = Math.min(
    best.recordedMs,
    fastestMs(() => small.simulate({ exact: true, maxSlices: 1e7 }), 3),
  )
  best.predictMs = Math.min(
    best.predictMs,
    fastestMs(() => large.predict({ exact: true }), 1),
  )
}
const instructionNs = (best.largeMs * 1e6) / largeCount
const recordedNs = (best.recordedMs * 1e6) / smallCount
report(
  'heap push-and-pops per exact instruction',
  instructionNs / best.heapNs,
  { atMost: 10 },
  `${instructionNs.toFixed(0)} ns against ${best.heapNs.toFixed(1)} ns`,
)
console.log(
  `     the same with its timeline recorded and indexed: ${(recordedNs / best.heapNs).toFixed(1)}, ${recordedNs.toFixed(0)} ns`,
)
report(
  'time for ten times the instructions',
  best.largeMs / best.smallMs,
  { atMost: 12 },
  `${smallCount} and ${largeCount} instructions`,
)
report('exact simulation over prediction', best.largeMs / best.predictMs, { atLeast: 10 })

const cube = { m: 8192, n: 8192, k: 8192 }
for (const request of [
  { kernel: 'ascend/matmul', params: cube },
  { kernel: 'ascend/matmul', variant: 'plain', params: cube },
  { kernel: 'ascend/matmul', variant: 'deep-l1', params: cube },
  { kernel: 'ascend/matmul', chip: 'ascend-910b4', params: cube },
  { kernel: 'ascend/matmul', chip: 'ascend-910a', params: cube },
  { kernel: 'ascend/matmul', chip: 'ascend-910b4', variant: 'double-buffer', params: cube },
  { kernel: 'ascend/matmul', params: { m: 12288, n: 12288, k: 12288 } },
  { kernel: 'ascend/matmul', params: { m: 16384, n: 16384, k: 16384 } },
  { kernel: 'ascend/matmul', params: { m: 32768, n: 4096, k: 11008 } },
  { kernel: 'ascend/matmul', params: { m: 4096, n: 4096, k: 4096, tileM: 64, tileN: 64 } },
  { kernel: 'ascend/add', params: { tile: 256 } },
  { kernel: 'ascend/add', variant: 'l2-bypass', params: { n: 2 ** 31 } },
  { kernel: 'ascend/add', variant: 'scalar', params: { n: 2 ** 21 } },
]) {
  const experiment = experimentOf(request)
  const [sampled, exact] = [experiment.simulate(), experiment.simulate({ exact: true })]
  const label =
    `${request.kernel} ${request.variant ?? ''} ${request.chip ?? ''} ${Object.values(request.params)}`.replaceAll(
      / +/g,
      ' ',
    )
  const detail = `${(exact.timeNs / 1000).toFixed(1)} us, 1 in ${(exact.issued / sampled.issued).toFixed(1)} simulated`
  report(
    `extrapolation error %, ${label}`,
    Math.abs(sampled.timeNs / exact.timeNs - 1) * 100,
    { atMost: 2 },
    detail,
  )
}

const folder = mkdtempSync(join(tmpdir(), 'pipescope-bench-'))
const printPeak = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))'
const flags = [
  '--set',
  'm=8192',
  '--set',
  'n=8192',
  '--set',
  'k=8192',
  '--store',
  join(folder, 'store.sqlite'),
]
let output = ''
const elapsedMs = fastestMs(() => {
  output = execFileSync(
    process.execPath,
    ['--import', printPeak, 'bin/pipescope.js', 'profile', 'ascend/matmul', ...flags],
    { encoding: 'utf8' },
  )
}, 2)
rmSync(folder, { recursive: true })
report('seconds for the whole profile command on an 8192-cubed matmul', elapsedMs / 1000, { atMost: 10 })
report('its peak memory, MB', (Number(output.trim().split('\n').at(-1)) * 1024) / 1e6, { atMost: 500 })

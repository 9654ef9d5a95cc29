// Each figure comes from a fresh process, so that both sides start cold and have a peak memory of their own.
// Times are compared as CPU time over all threads, which other work on the machine disturbs least.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { sliceArgs } from '@engine/run/slice-args'
import { Store } from '@main/store/store'
import { Workbench } from '@main/workbench/workbench'
import { EVENTS_PER_LAUNCH, SLICES_PER_LAUNCH, writeAscendTrace } from '../support/ascend-trace'
import { report } from './measure'

const CANCEL_AT_FRACTION = 0.1
const SCREEN_PIXELS = 2000

const trials: Record<string, (trace: string, store: string) => Promise<object>> = {
  async parse(trace) {
    return { events: JSON.parse(readFileSync(trace, 'utf8')).length }
  },
  async import(trace, store) {
    const workbench = new Workbench(store)
    let reports = 0
    const { runs } = await workbench.call('importPaths', { paths: [trace] }, { onProgress: () => reports++ })
    await workbench.close()
    return { slices: runs[0].slices, reports }
  },
  async reopen(_, store) {
    const workbench = new Workbench(store)
    const startMs = performance.now()
    const { tracks, startNs, endNs } = await workbench.call('timelineLayout', { run: 'r1' })
    const loadedMs = performance.now() - startMs
    const rows = [...Array(tracks.reduce((sum, { rowCount }) => sum + rowCount, 0)).keys()]
    const counters = [...tracks.keys()].filter((track) => tracks[track].kind === 'counter')
    const resolution = Math.ceil(Math.log2((endNs - startNs) / SCREEN_PIXELS))
    await workbench.call('viewport', {
      run: 'r1',
      startNs,
      resolution,
      buckets: SCREEN_PIXELS,
      rows,
      counters,
    })
    return { loadedMs }
  },
  async args(_, store) {
    return { args: sliceArgs(new Store(store).open('r1'), 1000) }
  },
  async cancel(trace, store) {
    const workbench = new Workbench(store)
    const cancellation = new AbortController()
    let cancelledAtMs = NaN
    const onProgress = ({ fraction = 0 }) => {
      if (fraction < CANCEL_AT_FRACTION || cancellation.signal.aborted) return
      cancelledAtMs = performance.now()
      cancellation.abort()
    }
    await workbench
      .call('importPaths', { paths: [trace] }, { signal: cancellation.signal, onProgress })
      .catch(() => {})
    const stored = (await workbench.call('listRuns', {})).length
    await workbench.close()
    return { stored, stoppedMs: performance.now() - cancelledAtMs }
  },
}

async function runTrial([name, trace, store]: string[]) {
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()]
  const result = await trials[name](trace, store)
  const { user, system } = process.cpuUsage(startCpu)
  const peakMb = (process.resourceUsage().maxRSS * 1024) / 1e6
  console.log(
    JSON.stringify({ ...result, ms: performance.now() - startMs, cpuMs: (user + system) / 1000, peakMb }),
  )
}

function compare(folder: string) {
  const store = join(folder, 'store.sqlite')
  const trial = (name: string, trace: string) => {
    if (name === 'import' || name === 'cancel')
      for (const end of ['', '-wal', '-shm']) rmSync(store + end, { force: true })
    return JSON.parse(
      execFileSync(process.execPath, [import.meta.filename, name, trace, store], { encoding: 'utf8' }),
    )
  }
  const fastest = (results: any[]) => results.reduce((a, b) => (a.cpuMs <= b.cpuMs ? a : b))
  const times = (result: any) => `${Math.round(result.ms)} ms (${Math.round(result.cpuMs)} of CPU)`
  const generate = (events: number) => {
    const trace = writeAscendTrace(join(folder, 'trace.json'), events)
    console.log(`${events} events, ${Math.round(statSync(trace).size / 1e6)} MB`)
    return trace
  }
  const lost = (result: any, events: number) =>
    Math.abs((events / EVENTS_PER_LAUNCH) * SLICES_PER_LAUNCH - result.slices)

  let trace = generate(1e6)
  const rounds = [0, 1, 2].map(() => [trial('parse', trace), trial('import', trace)])
  const [parsed, small] = [0, 1].map((side) => fastest(rounds.map((round) => round[side])))
  report(
    'import time over read and JSON.parse',
    small.cpuMs / parsed.cpuMs,
    { atMost: 1.25 },
    `${times(small)} against ${times(parsed)}`,
  )
  report(
    'peak memory over that of JSON.parse',
    small.peakMb / parsed.peakMb,
    { atMost: 1 },
    `${Math.round(small.peakMb)} MB against ${Math.round(parsed.peakMb)}`,
  )

  trace = generate(1e7)
  const large = trial('import', trace)
  report('time over that of 1 million', large.cpuMs / small.cpuMs, { atMost: 12 }, times(large))
  report('peak memory in MB', large.peakMb, { atMost: 2000 })
  report('slices lost', lost(small, 1e6) + lost(large, 1e7), { atMost: 0 })
  report('reports of progress a second', large.reports / (large.ms / 1000), { atLeast: 2 })
  const reopened = fastest([0, 1, 2].map(() => trial('reopen', trace)))
  report(
    'reopening to the first view, over import',
    reopened.cpuMs / large.cpuMs,
    { atMost: 0.1 },
    `${times(reopened)}, ${Math.round(reopened.loadedMs)} of it loading; the store has ${Math.round(statSync(store).size / 1e6)} MB`,
  )
  const args = trial('args', trace)
  report("a slice's args over import", args.cpuMs / large.cpuMs, { atMost: 0.05 }, times(args))
  const cancelled = trial('cancel', trace)
  report(
    'time to cancel over import',
    cancelled.stoppedMs / large.ms,
    { atMost: 0.05 },
    `${Math.round(cancelled.stoppedMs)} ms`,
  )
  report('runs stored after cancelling', cancelled.stored, { atMost: 0 })
}

if (process.argv.length > 2) {
  await runTrial(process.argv.slice(2))
} else {
  const folder = mkdtempSync(join(tmpdir(), 'pipescope-bench-'))
  try {
    compare(folder)
  } finally {
    rmSync(folder, { recursive: true })
  }
}

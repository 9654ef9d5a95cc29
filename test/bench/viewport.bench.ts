import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import type { Timeline } from '@engine/run/timeline'
import { TimelineBuilder } from '@engine/run/timeline-builder'
import { queryViewport } from '@engine/run/viewport'
import { Store } from '@main/store/store'
import { chromiumPath, serve } from '../support/serve'
import { runOf } from '../support/timelines'
import { fastestMs, report } from './measure'

const THREADS = 12
const WIDTH_PX = 1080
const MICROSECOND = 1000

/** Threads of operators that each hold one call, with a flow for every tenth and a counter. */
function generate(sliceCount: number): Timeline {
  const builder = new TimelineBuilder()
  const names = Array.from({ length: 300 }, (_, at) => builder.strings.intern(`aclnnOperator${at}`))
  const counter = builder.addTrack({ group: 'Device', name: 'HBM', unit: 'GB/s' }, 'counter')
  let seed = 1
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const anyName = () => names[Math.floor(random() * names.length)]
  for (let thread = 0; thread < THREADS; thread++) {
    const track = builder.addTrack({ group: `Process ${thread >> 2}`, name: `Thread ${thread}` })
    for (let at = 0, timeNs = 0; at < sliceCount / THREADS / 2; at++) {
      const durNs = Math.ceil((1 + 40 * random() ** 3) * MICROSECOND)
      const parent = builder.addSlice(track, anyName(), timeNs, durNs)
      builder.addSlice(track, anyName(), timeNs + 100, durNs >> 1)
      if (thread > 0 && at % 10 === 0)
        builder.addFlow(parent - Math.ceil(sliceCount / THREADS / 2) * 2, parent, names[0])
      if (thread === 0) builder.addSample(counter, timeNs, 1000 * random())
      timeNs += durNs + Math.ceil(5 * MICROSECOND * random())
    }
  }
  return builder.build().timeline
}

/** What the app asks for when `viewNs` fill the screen: three screens, every row. */
function requestFor(timeline: Timeline, viewNs: number) {
  const bucketNs = 2 ** Math.ceil(Math.log2((1.25 * viewNs) / WIDTH_PX))
  const scaleNs = (bucketNs * WIDTH_PX) / 1.25
  return {
    startNs: Math.floor((timeline.endNs / 2 - 1.5 * scaleNs) / bucketNs) * bucketNs,
    resolution: Math.log2(bucketNs),
    buckets: Math.ceil((3 * WIDTH_PX) / 1.25),
    rows: Array.from({ length: timeline.rowStarts.length - 1 }, (_, row) => row),
    sketchedRows: [],
    counters: [0],
  }
}

/** The dearest query over every zoom level, from the whole run down to a microsecond. */
function dearestMs(timeline: Timeline, finish: (viewport: object) => unknown) {
  let dearest = 0
  for (let viewNs = timeline.endNs; viewNs > MICROSECOND; viewNs /= 2) {
    const request = requestFor(timeline, viewNs)
    dearest = Math.max(
      dearest,
      fastestMs(() => finish(queryViewport(timeline, request)), 7),
    )
  }
  return dearest
}

async function measureFrames(timeline: Timeline) {
  const folder = mkdtempSync(join(tmpdir(), 'pipescope-bench-'))
  const store = new Store(join(folder, 'store.sqlite'))
  const [run] = store.save([runOf('generated', timeline)])
  store.close()
  const server = await serve(store.file)
  const browser = await chromium.launch({ executablePath: chromiumPath })
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } })
    const openedMs = performance.now()
    await page.goto(`${server.url}#/runs/${run}/timeline`)
    await page.locator('[aria-busy=false]').waitFor()
    console.log(
      `     from opening the page to the first picture: ${Math.round(performance.now() - openedMs)} ms`,
    )
    await page.mouse.move(700, 130)

    async function frameTimesMs(key: string) {
      await page.keyboard.down(key)
      const times: number[] = await page.evaluate(async () => {
        const nextFrame = () => new Promise<number>(requestAnimationFrame)
        const stamps = [await nextFrame()]
        while (stamps.at(-1) - stamps[0] < 2000) stamps.push(await nextFrame())
        return stamps.slice(1).map((stamp, at) => stamp - stamps[at])
      })
      await page.keyboard.up(key)
      return times.sort((a, b) => a - b)
    }

    const idleMs = (await frameTimesMs('Shift'))[30]
    for (const [gesture, key] of [
      ['zooming in', 'w'],
      ['panning', 'd'],
      ['zooming out', 's'],
    ]) {
      const times = await frameTimesMs(key)
      const [median, slow] = [0.5, 0.95].map((share) => times[Math.floor(share * times.length)])
      const detail = `median ${median.toFixed(1)} ms, 95th percentile ${slow.toFixed(1)} ms`
      report(
        `median frame while ${gesture} on 10 million / idle frame`,
        median / idleMs,
        { atMost: 2.1 },
        detail,
      )
    }
  } finally {
    await browser.close()
    await server.stop()
    rmSync(folder, { recursive: true })
  }
}

const [small, large] = [generate(100_000), generate(10_000_000)]
const indexingMs = fastestMs(() => queryViewport(large, requestFor(large, large.endNs)), 1)
console.log(`     first query on 10 million, which indexes its rows: ${Math.round(indexingMs)} ms`)
for (const [what, finish] of [
  ['dearest viewport query', (viewport) => viewport],
  ['the same with its JSON', JSON.stringify],
] as const) {
  const [smallMs, largeMs] = [dearestMs(small, finish), dearestMs(large, finish)]
  const detail = `${largeMs.toFixed(1)} ms / ${smallMs.toFixed(1)} ms`
  report(`${what}, 10 million / 100,000 slices`, largeMs / smallMs, { atMost: 2 }, detail)
}
if (chromiumPath) await measureFrames(large)
else console.log('Frame times skipped, because no Chromium is on the PATH.')

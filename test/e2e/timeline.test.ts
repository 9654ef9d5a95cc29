import { beforeAll, expect, test } from 'vitest'
import { SliceFlag } from '@engine/run/timeline'
import { Store } from '@main/store/store'
import { colorOf } from '@renderer/colors'
import { describeInBrowser, eventually } from '../support/browser'
import { runOf, timelineOf } from '../support/timelines'

const MARKUP = '<img src=x onerror=alert(1)>'
const DEPTH = 50_000

const small = timelineOf(
  {
    'Host/Thread': [
      ['launch', 0, 2000],
      [MARKUP, 4000, 3000],
      ['open', 8000, 2000, SliceFlag.unfinished],
    ],
    'Device/Stream': [
      ['wait', 0, 3000, SliceFlag.wait],
      ['MatMul', 3000, 4000],
      ['rest', 7000, 3000, SliceFlag.skipped],
    ],
  },
  [[0, 4]],
)
const huge = timelineOf({
  'Deep/Thread': Array.from({ length: DEPTH }, (_, depth) => [`level ${depth}`, depth, 2 * (DEPTH - depth)]),
  ...Object.fromEntries(
    Array.from({ length: 600 }, (_, at) => [`Wide/Lane ${at}`, [[`work ${at}.`, at * 100, 9000]]]),
  ),
})

describeInBrowser('the timeline', (app) => {
  beforeAll(() => {
    const store = new Store(app.cli.store)
    store.save([runOf('small', small), runOf('huge', huge)])
    store.close()
  })

  const details = () => app.page.getByRole('region', { name: 'Details' })
  const expectSelected = (name: string) => details().getByRole('heading', { name, exact: true }).waitFor()
  const inView = () => app.page.getByLabel('Time in view').innerText()
  const lane = (id: string) => app.page.getByTitle(id, { exact: true })

  async function open(route: string) {
    await app.goto(route)
    await app.page.locator('[aria-busy=false]').waitFor()
  }

  /** Of the small run, when all of it is in view. */
  async function pointAt(id: string, timeNs: number): Promise<[number, number]> {
    const canvas = await app.page.getByRole('img', { name: 'Slices over time' }).boundingBox()
    return [canvas.x + (canvas.width * (timeNs + 100)) / 10_200, (await lane(id).boundingBox()).y + 9]
  }

  test('a slice is painted where it lies, and fades when a search passes it by', async () => {
    await open('/runs/r1/timeline')
    const pixelAt = async (id: string, timeNs: number) =>
      app.page
        .locator('canvas')
        .first()
        .evaluate(
          (canvas: HTMLCanvasElement, [x, y]) => {
            const { left, top } = canvas.getBoundingClientRect()
            const { data } = canvas.getContext('2d').getImageData(x - left, y - top, 1, 1)
            return `#${[...data].map((byte) => byte.toString(16).padStart(2, '0')).join('')}`
          },
          await pointAt(id, timeNs),
        )
    await eventually(() => pixelAt('Device / Stream', 6900)).toBe(`${colorOf('MatMul')}ff`)
    expect(await pixelAt('Host / Thread', 3500)).toBe('#00000000')
    await app.page.getByLabel('Search the whole trace').fill('launch')
    await eventually(() => pixelAt('Device / Stream', 6900)).not.toMatch(/ff$/)
    expect(await pixelAt('Host / Thread', 1500)).toBe(`${colorOf('launch')}ff`)
  })

  test('a name stays text in the tooltip and the details', async () => {
    await open('/runs/r1/timeline')
    await app.page.mouse.click(...(await pointAt('Host / Thread', 5000)))
    await expectSelected(MARKUP)
    await app.page.getByRole('tooltip').getByText(`3 µs ${MARKUP}`).waitFor()
    expect(await app.page.locator('img').count()).toBe(0)
    expect(app.page.url()).toContain('?slice=1')
  })

  test('keys step through slices and flows, zoom, and undo', async () => {
    const { keyboard } = app.page
    await open('/runs/r1/timeline?slice=0')
    await expectSelected('launch')
    for (const [key, name] of [
      [']', 'MatMul'],
      [',', 'wait'],
      ['.', 'MatMul'],
      ['[', 'launch'],
    ]) {
      await keyboard.press(key)
      await expectSelected(name)
    }
    await app.screenshot('timeline-kinds')
    for (const [key, length] of [
      ['f', '2.4 µs'],
      ['0', '10.2 µs'],
      ['Backspace', '2.4 µs'],
    ]) {
      await keyboard.press(key)
      await eventually(inView).toBe(length)
    }
    await keyboard.press('q')
    await details().getByText('Duration').waitFor({ state: 'detached' })
    await keyboard.press('?')
    await app.page.getByRole('dialog').getByText('Undo a zoom').waitFor()
    await app.screenshot('keys')
  })

  test('a drag shows summed and busy time as two figures', async () => {
    await open('/runs/r1/timeline')
    await app.page.mouse.move(...(await pointAt('Host / Thread', -50)))
    await app.page.mouse.down()
    await app.page.mouse.move(...(await pointAt('Device / Stream', 9000)), { steps: 3 })
    await app.page.mouse.up()
    expect(await details().locator('dl').innerText()).toMatch(/Summed time\s+9 µs\s+Busy time\s+6 µs/)
    await app.screenshot('timeline-range')
  })

  test('a marker is still there after a restart', async () => {
    await open('/runs/r1/timeline?slice=4')
    await expectSelected('MatMul')
    await app.page.mouse.move(0, 0)
    await Promise.all([app.page.waitForResponse(/setPreference/), app.page.keyboard.press('m')])
    await app.restart()
    await open('/runs/r1/timeline')
    await app.page.getByRole('button', { name: 'M1 3 µs' }).waitFor()
  })

  test('search reaches the bottom of 50,000 rows and the last of 600 lanes, past a pinned lane', async () => {
    await open('/runs/r2/timeline')
    await app.page.getByRole('button', { name: 'Pin Wide / Lane 0', exact: true }).click()
    for (const [name, id] of [
      [`level ${DEPTH - 1}`, 'Deep / Thread'],
      ['work 599.', 'Wide / Lane 599'],
    ]) {
      await app.page.keyboard.press('Control+f')
      await app.page.keyboard.type(name)
      await app.page.keyboard.press('Enter')
      await expectSelected(name)
      await lane(id).waitFor()
      expect(await lane('Wide / Lane 0').isVisible()).toBe(true)
      await app.screenshot(`timeline-${id[0]}`)
    }
    expect(await app.page.getByRole('button', { name: /^Pin / }).count()).toBeLessThan(50)
  })

  test('a link to a slice that does not exist says so', async () => {
    await open('/runs/r1/timeline?slice=99')
    await details().getByText('There is no slice 99').waitFor()
  })
})

import { expect, it } from 'vitest'
import { faultsOf, profileBuild } from '../../support/dialects'
import { experimentOf } from '../../support/kernels'

const ROW = '[1, 1, 1, 4]'

/** `row(tensor, i)` is 4 of its 24 elements. The body stands on line 3. */
function run(body: string, reference = 'x') {
  const head = `const x = gm.input('x', 'fp32', 24), y = gm.output('y', 'fp32', 24, { fill: () => 0 }); return { reference: ({ x }) => ({ y: ${reference} }), kernel(k) { const [a, b] = [0, 1].map(() => k.tensor('fp32', ${ROW})), row = (tensor, i) => k.gtensor([1, 6, 1, 4], tensor).sub_view(${ROW}, [0, i, 0, 0])`
  return profileBuild('ppl', 'bm1688', `${head}\n${body}\n} }`, { check: true })
}

it.each([
  ['k.gtensor(a.shape, x).sub_view(a.shape, [0, 0, 0, 1])', /out of the bounds/],
  ['a.view([1, 33, 1, 4])', /larger than the tensor/],
  ["k.tensor('fp32', [1, 1, 1, 32768])", /LOCAL overflows/],
  ['k.dma.load(a.view([1, 1, 1, 2]), row(x, 0))', /needs the shape/],
  ['k.enable_pipeline()', /top of a loop/],
])('names the line of %s', (body, message) => {
  expect(() => run(body)).toThrow(message)
  expect(() => run(body)).toThrow(/^test\.ts:3: /)
})

it.each([5, 6])('keeps the last of %i pipelined iterations for what follows the loop', (count) => {
  const body = `for (const i of k.range(${count})) { k.enable_pipeline(); k.dma.load(a, row(x, i)); k.tiu.fmul(a, a, 2) } k.dma.store(row(y, 0), a)`
  const result = run(body, `x.map((_, at) => at < 4 ? 2 * x[${4 * (count - 1)} + at] : 0)`)
  expect([...faultsOf(result), ...result.summary.warnings]).toEqual([])
})

it('does not pipeline a loop that reads back its own results', () => {
  const body = `for (const i of k.range(5)) { k.enable_pipeline(); k.dma.load(a, row(y, i)); k.tiu.fadd(b, a, 1); k.dma.store(row(y, i + 1), b) }`
  const result = run(body, 'x.map((_, at) => at >> 2)')
  expect(faultsOf(result)).toEqual([])
  expect(result.summary.warnings).toEqual([expect.stringContaining('loads what the iteration before stores')])
})

it('charges a window that is strided on every axis for its own bytes only', () => {
  const body = `const window = k.gtensor([2, 2, 3, 2], x).sub_view([2, 2, 2, 1], [0, 0, 0, 0])
    k.dma.load(k.tensor('fp32', window.shape), window); k.dma.load(k.tensor('fp32', [2, 2, 2, 2]), k.gtensor([2, 3, 3, 3], big).sub_view([2, 2, 2, 2], [0, 0, 0, 0]))`
  const build = `const x = gm.input('x', 'fp32', 24), big = gm.input('big', 'fp32', 54); return { kernel(k) { ${body} } }`
  expect(profileBuild('ppl', 'bm1688', build).parts.usage.links[0].bytes).toBe(4 * (8 + 16))
})

it('loses the time of the idle lanes', () => {
  const timeNs = (variant: string) => experimentOf({ kernel: 'ppl/add', variant }).simulate().timeNs
  // 2^20 halves take 512 cycles on 64 lanes of 32, and twice that on half of them.
  expect(timeNs('plain') - timeNs('lane-aligned')).toBeCloseTo(512)
})

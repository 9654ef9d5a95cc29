import { describe, expect, it } from 'vitest'
import { loadKernel } from '@engine/dialects/load-kernel'
import { resolveSetting } from '@engine/program/kernel'
import type { QueuedProgram } from '@engine/program/program'
import { placeOfSite } from '@engine/run/steps'
import { loadChip } from '@main/catalog/chips'

const HEADER = "import { defineKernel } from 'pipescope/ascend'; "
const launch = (body: string) => `\nexport default defineKernel({ build: () => ({ blockDim: 1, ${body} }) })`

/** The first instructions of a kernel, as `file:line cycles`. A kernel that did not pause would never return. */
function firstNops(text: string, count: number, library = '') {
  const { kernel, sources } = loadKernel({ path: 'k.ts', text: HEADER + text }, () => ({
    path: 'lib.ts',
    text: library,
  }))
  const stream = (kernel.compile(resolveSetting(kernel, loadChip('ascend-910a'))) as QueuedProgram).open(
    0,
    {},
  )
  return Array.from({ length: count }, () => {
    const { site, work } = stream.next()!
    const { file, line } = placeOfSite(sources, site)!
    return `${file}:${line} ${work!.workNs}`
  })
}

describe('an endless kernel is streamed, with its lines', () => {
  it.each([
    ['a method', launch('vector(k) { for (let i = 1; ; i++)\n k.Nop(i) }')],
    ['an arrow with defaults over two lines', launch('vector: (k,\n i = 1) => { while (true) k.Nop(i++) }')],
    [
      'a hoisted function',
      launch('vector: (k) => loop(k)') +
        '\nfunction loop(k: any): void { let i = 0; do { k.Nop(++i) } while (true) }',
    ],
    [
      'a class',
      '\nclass A { i = 0; run(k) { for (;;) this.step(k) }\n step(k) { const go = () => k.Nop(++this.i); go() } }' +
        launch('vector(k) { const a = new A(); a.run(k) }'),
    ],
    [
      'a labelled loop',
      launch(
        'vector(k) { let i = 0; outer: for (;;) for (const j of k.range(5)) {\n k.Nop(++i); continue outer } }',
      ),
    ],
    [
      'spread arguments',
      launch('vector(k) { const nop = (...a) => {\n k.Nop(...a) }; for (let i = 1; ; i++) nop(...[i]) }'),
    ],
  ])('from %s', (_, text) => {
    expect(firstNops(text, 100).slice(-2)).toEqual(['k.ts:3 99', 'k.ts:3 100'])
  })

  it('from an imported file', () => {
    const library = 'export function loop(k) {\n for (let i = 1; ; i++) k.Nop(i) }'
    expect(
      firstNops("import { loop } from './lib'" + launch('vector(k) { loop(k) }'), 100, library).at(-1),
    ).toBe('lib.ts:2 100')
  })
})

it('keeps the meaning of callbacks, results, recursion and calls among the arguments', () => {
  const text = `
    function triangle(n: number): number { if (n === 0) return 0; const rest = triangle(n - 1); return rest + n }
    const twice = (n: number) => triangle(n) * 2
    class Base { size() { return triangle(2) } }
    class Child extends Base { size() { return super.size() + 1 } }
    export default defineKernel({ build: () => ({ blockDim: 1, vector(k) {
      [1, 2].forEach((n) => k.Nop(twice(n)))
      k.Nop(triangle(4))
      const { size } = { size: new Child().size() }
      k?.Nop?.(size)
    } }) })`
  expect(firstNops(text, 4)).toEqual(['k.ts:7 2', 'k.ts:7 6', 'k.ts:8 10', 'k.ts:10 4'])
})

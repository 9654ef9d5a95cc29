import { globSync, readFileSync } from 'node:fs'
import { beforeEach, expect, test } from 'vitest'
import { accountOf } from '@engine/analysis/diff/account'
import { trustOf } from '@engine/tuning/accuracy/trust'
import { engineText, kernelText } from '@renderer/engine-text'
import { i18n } from '@renderer/i18n'
import { ascendSource, profileRun, profileSource } from '../support/kernels'
import { proseIn } from '../support/prose'

const chapters = Object.values(
  import.meta.glob('../../src-renderer/locales/zh/engine/*.ts', { eager: true, import: 'default' }),
)
const phrases = chapters.flatMap(Object.values).flatMap(Object.entries) as [string, string][]
const ENGLISH_WORDS = /\b(the|is|of|and|on|for|in|to|it)\b/i
const untranslated = (texts: string[]) =>
  texts.map((text) => engineText(text)).filter((text) => ENGLISH_WORDS.test(text))

beforeEach(() => {
  i18n.global.locale.value = 'zh'
})

test('values are carried over as they are', () => {
  expect(engineText('Keep $& {Storing} on the core')).toBe('让 $& {Storing} 常驻核内')
  expect(
    engineText('The change is largest in Storing (+2 µs), the added a and b (+1 µs) and f (x) (-1 ns).'),
  ).toBe('变化最大的是 Storing（+2 µs）、新增的 a and b（+1 µs）、f (x)（-1 ns）。')
})

test('unknown text, a user’s own kernel and the English interface stay as written', () => {
  expect(engineText('Some of this is new.')).toBe('Some of this is new.')
  expect(kernelText('ascend/add', 'Vector cores')).toBe('Vector 核数')
  expect(kernelText('/kernels/add.ts', 'Vector cores')).toBe('Vector cores')
  i18n.global.locale.value = 'en'
  expect(engineText('Merge small copies')).toBe('Merge small copies')
})

test('a translation has the placeholders of its template', () => {
  const names = (text: string) =>
    String(
      [...text.matchAll(/\{[#=]?(\w+)/g)]
        .map(([, name]) => name)
        .filter((name) => name !== 'plural')
        .sort(),
    )
  expect(phrases.filter(([english, chinese]) => names(english) !== names(chinese))).toEqual([])
})

test('the prose in the engine and the built-in kernels has templates', () => {
  const prose = proseIn([
    'src-engine/analysis/{advice,diff,hazards,roofline,waves}/**/*.ts',
    'src-engine/profiling/**/*.ts',
    'src-engine/program/**/effects.ts',
    'src-engine/formats/{import-log,capture/*}.ts',
    'src-engine/tuning/accuracy/trust.ts',
    'resources/kernels/**/*.ts',
  ])
  const descriptions = globSync('resources/kernels/**/*.ts').flatMap((path) =>
    [...readFileSync(path, 'utf8').matchAll(/description:\s+'([^']+)'/g)].map(([, text]) => text),
  )
  expect(descriptions.filter((text) => engineText(text, 'kernel') === text)).toEqual([])
  expect(prose.length).toBeGreaterThan(300)
  const templates = phrases.map(([english]) => english).join('\n')
  const sentences = prose.flatMap((piece) => piece.split(/(?<=\.) |\{.*\}/))
  expect(sentences.filter((sentence) => !templates.includes(sentence))).toEqual([])
})

test('examples and studies read in Chinese', () => {
  const files = globSync('resources/{examples,measurements}/*.json').map((path) =>
    JSON.parse(readFileSync(path, 'utf8')),
  )
  expect(untranslated(files.flatMap(({ title, description }) => [title, description]))).toEqual([])
})

test('sentences that the engine puts together read in Chinese', () => {
  const slow = profileRun({ kernel: 'ascend/add-relu', check: true }).summary
  const racy = profileSource(
    ascendSource(`const x = gm.input('x', 'fp16', 128)
      return { blockDim: 1, vector(k) { const a = k.TBuf('UB', 'fp16', 128); k.DataCopy(a, x, 128); k.Relu(a, a, 128) } }`),
  ).summary
  const row = (kind: string, name: string, more = {}) => ({
    kind,
    name,
    status: 'changed',
    baselineUs: 3,
    us: 2,
    deltaUs: -1,
    calls: 2,
    baselineCalls: 0,
    ...more,
  })
  const account = (measure: string, ...rows) =>
    accountOf(
      [{ summary: slow }, { summary: racy }] as never,
      { measure, baselineUs: 3, us: 2, deltaUs: -1 } as never,
      rows,
    )
  const texts = [
    slow.bottleneck.reason,
    racy.hazards[0].message,
    ...['ascend-910b2', 'ascend-310', 'unknown'].map((id) => trustOf({ id }, []).label),
    ...account('kernel', row('pipe', 'MTE2'), row('path', 'work on MTE2'), row('path', 'flag delay')),
    ...account(
      'kernel',
      row('stall', 'MTE2', { detail: 'flag' }),
      row('line', 'k.ts:3', { status: 'removed' }),
    ),
    ...account(
      'operators',
      row('operator', 'Add', { status: 'added' }),
      row('operator', 'Mul', { exceedsSpread: true }),
    ),
  ]
  expect(untranslated(texts)).toEqual([])
})

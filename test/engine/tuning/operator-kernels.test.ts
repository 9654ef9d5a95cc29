import { describe, expect, it } from 'vitest'
import type { Reference } from '@engine/program/program'
import { checkValues } from '@engine/values/check'
import { experimentOf, profileRun } from '../../support/kernels'

const kernelOf = (name: string) => `ascend/operators/${name}`

function expectValues(name: string, params: object, reference: Reference, options: object = {}) {
  const { program, machine } = experimentOf({
    kernel: kernelOf(name),
    chip: 'ascend-910b2',
    params,
    ...options,
  })
  const { outputs } = checkValues({ ...program, reference }, (store) => machine.execute(program, store))
  expect(outputs.length).toBeGreaterThan(0)
  expect(outputs.filter(({ passed }) => !passed)).toEqual([])
}

const range = (length: number) => [...Array(length).keys()]
const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0)
const sigmoid = (x: number) => 1 / (1 + Math.exp(-x))
const gelu = (x: number) => 0.5 * x * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * (x + 0.044715 * x ** 3)))
const slope = (f: (x: number) => number, x: number) => (f(x + 1e-5) - f(x - 1e-5)) / 2e-5

describe('the kernels that stand for operators compute them', () => {
  it.each<[string, (a: number, b: number) => number]>([
    ['sin', Math.sin],
    ['cos', Math.cos],
    ['tanh', Math.tanh],
    ['gelu', gelu],
    ['log-sigmoid', (x) => Math.log(sigmoid(x))],
    ['softsign', (x) => x / (1 + Math.abs(x))],
    ['elu', (x) => (x > 0 ? x : Math.expm1(x))],
    ['cosh', Math.cosh],
    ['prelu', (x, weight) => (x > 0 ? x : x * weight)],
    ['softplus-grad', (dy, x) => dy * slope((v) => Math.log1p(Math.exp(v)), x)],
    ['gelu-grad', (dy, x) => dy * slope(gelu, x)],
    ['silu-grad', (dy, x) => dy * slope((v) => v * sigmoid(v), x)],
    ['relu-grad', (dy, x) => (x > 0 ? dy : 0)],
  ])('%s', (formula, f) => {
    const params = { formula, n: 1500, aType: 'fp32', bType: 'fp32', outType: 'fp32' }
    expectValues('elementwise', params, ({ a, b }) => ({ y: a.map((value, at) => f(value, b?.[at])) }))
  })

  const byRows = (x: Float64Array, cols: number, f: (row: number[]) => number[]) =>
    range(x.length / cols).flatMap((row) => f([...x.subarray(row * cols, (row + 1) * cols)]))

  it.each([
    [70, 100],
    [1, 20_001],
  ])('softmax of %d rows of %d', (rows, cols) => {
    expectValues('rows', { operator: 'log-softmax', rows, cols, dtype: 'fp32' }, ({ x }) => ({
      y: byRows(x, cols, (row) => {
        const logSum = Math.log(total(row.map(Math.exp)))
        return row.map((value) => value - logSum)
      }),
    }))
  })

  it('layer-norm', () => {
    expectValues('rows', { operator: 'layer-norm', rows: 50, cols: 200, dtype: 'fp16' }, ({ x, gamma }) => ({
      y: byRows(x, 200, (row) => {
        const mean = total(row) / 200
        const deviation = Math.sqrt(total(row.map((value) => (value - mean) ** 2)) / 200)
        return row.map((value, col) => ((value - mean) / deviation) * gamma[col])
      }),
    }))
  })

  it.each([
    [3, 5, 700],
    [40, 300, 1],
    [1, 1, 9000],
  ])('a sum of x[%d, %d, %d] over its outer axes', (outer, kept, inner) => {
    expectValues('reduce', { outer, kept, inner, dtype: 'fp32' }, ({ x }) => ({
      y: range(kept).map((at) =>
        total(range(outer).flatMap((o) => range(inner).map((i) => x[(o * kept + at) * inner + i]))),
      ),
    }))
  })

  it.each([1, 16])('a transpose in runs of %d', (run) => {
    const [batch, rows, cols] = [3, 21, 50]
    expectValues('transpose', { batch, rows, cols, run }, ({ x }) => ({
      y: range(batch).flatMap((b) =>
        range(cols).flatMap((c) =>
          range(rows).flatMap((r) => range(run).map((i) => x[((b * rows + r) * cols + c) * run + i])),
        ),
      ),
    }))
  })

  it.each([
    [false, true, 'ascend-910b2'],
    [true, false, 'ascend-910a'],
  ])('a product with transposes %s and %s on %s', (transposeA, transposeB, chip) => {
    const [m, n, k] = [37, 50, 90]
    const reference: Reference = ({ a, b }) => ({
      c: range(m).flatMap((i) =>
        range(n).map((j) =>
          total(
            range(k).map(
              (s) => a[transposeA ? s * m + i : i * k + s] * b[transposeB ? j * k + s : s * n + j],
            ),
          ),
        ),
      ),
    })
    expectValues('matmul', { m, n, k, transposeA, transposeB }, reference, { chip })
  })

  describe('a convolution with a stride and padding', () => {
    const params = { batch: 2, channels: 32, height: 9, width: 9, filters: 16, stride: 2 }
    const [pixels, taps] = [25, 2 * 9 * 16]
    function patch(x: Float64Array, image: number, pixel: number, tap: number) {
      const row = 2 * Math.floor(pixel / 5) + (Math.floor(tap / 48) % 3) - 1
      const col = 2 * (pixel % 5) + (Math.floor(tap / 16) % 3) - 1
      if (row < 0 || row > 8 || col < 0 || col > 8) return 0
      return x[(((image * 2 + Math.floor(tap / 144)) * 9 + row) * 9 + col) * 16 + (tap % 16)]
    }
    const places = range(2).flatMap((image) => range(pixels).map((pixel) => [image, pixel]))

    it('forward', () => {
      expectValues('conv', params, ({ x, w }) => ({
        y: places.flatMap(([image, pixel]) =>
          range(16).map((filter) =>
            total(range(taps).map((tap) => patch(x, image, pixel, tap) * w[tap * 16 + filter])),
          ),
        ),
      }))
    })

    it('for the gradient of its filter', () => {
      const reference: Reference = ({ x, y }) => ({
        w: range(16).flatMap((filter) =>
          range(taps).map((tap) =>
            total(places.map(([image, pixel], at) => patch(x, image, pixel, tap) * y[at * 16 + filter])),
          ),
        ),
      })
      expectValues('conv', params, reference, { variant: 'filter-gradient' })
    })
  })
})

it.each([
  ['elementwise', 'default', { formula: 'adam', n: 300_000, inPlace: true }],
  ['rows', 'default', { operator: 'rms-norm-grad', rows: 100, cols: 1024 }],
  ['move', 'default', { pieces: 3, rows: 100, rowBytes: 100, dstStride: 300 }],
  ['attention', 'forward', { heads: 1, queries: 256 }],
  ['attention', 'backward', { heads: 1, queries: 256 }],
])('%s %s has no hazard', (name, variant, params) => {
  expect(
    profileRun({ kernel: kernelOf(name), chip: 'ascend-910b2', variant, params }).summary.hazards,
  ).toEqual([])
})

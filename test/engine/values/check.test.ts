import { describe, expect, it } from 'vitest'
import { roundTo } from '@engine/values/rounding'
import { readKernelSource } from '@main/catalog/kernel-files'
import { ascendSource, profileRun, profileSource } from '../../support/kernels'

it.each([
  ['fp16', 2049, 2048],
  ['fp16', 2051, 2052],
  ['fp16', 65519, 65504],
  ['fp16', 65520, Infinity],
  ['fp16', 2 ** -25, 0],
  ['bf16', 257, 256],
  ['bf16', 259, 260],
  ['bf16', 1 / 3, 0.333984375],
  ['bf16', 3.4e38, Infinity],
  ['int8', 2.5, 2],
  ['int8', -3.5, -4],
  ['int8', 300, 127],
  ['uint8', -1, 0],
  ['int4', -20, -8],
] as const)('rounds to %s: %d becomes %d', (dtype, value, expected) =>
  expect(roundTo(dtype, value)).toBe(expected),
)

describe('the built-in kernels pass with no hazard', () => {
  it.each([
    ...['scalar', 'single-buffer', 'double-buffer', 'l2-bypass', 'no-bank-conflict'].map((variant) => ({
      kernel: 'ascend/add',
      variant,
    })),
    ...['bf16', 'fp32', 'int8', 'int32'].map((dtype) => ({ kernel: 'ascend/add', params: { dtype } })),
    ...['plain', 'double-buffer', 'deep-l1', 'tuned'].map((variant) => ({
      kernel: 'ascend/matmul',
      variant,
    })),
    ...['bf16', 'fp32', 'int8'].map((dtype) => ({ kernel: 'ascend/matmul', params: { dtype } })),
    ...['ascend/add', 'ascend/matmul', 'ascend/bus-contention'].map((kernel) => ({
      kernel,
      chip: 'ascend-310',
    })),
    { kernel: 'ascend/add', params: { n: 1 } },
    { kernel: 'ascend/matmul', params: { m: 1, n: 1, k: 1 } },
  ])('%j', (request) => {
    expect(profileRun({ ...request, check: true }).summary).toMatchObject({
      check: { passed: true },
      hazards: [],
      hazardCoverage: 'whole',
    })
  })
})

it('fails a kernel with a wrong offset', () => {
  const { text } = readKernelSource('ascend/add')
  const broken = text.replace('y.at(offset)', 'y.at(first)')
  expect(broken).not.toBe(text)
  const [output] = profileSource(broken, { check: true, params: { cores: 1, n: 256, tile: 128 } }).summary
    .check!.outputs
  expect(output).toMatchObject({ passed: false, firstMismatch: { index: 128 } })
})

it('rounds every step to the type of its tensor', () => {
  // In fp16, 2048 + 1 is 2048 however often it is tried.
  const source = (dtype: string) =>
    ascendSource(`const z = gm.output('z', '${dtype}', 16, { tolerance: { relative: 0, absolute: 0 } })
    return { blockDim: 1, reference: () => ({ z: Array(16).fill(2056) }), vector(k) {
      const ub = k.TBuf('UB', '${dtype}', 16)
      k.Duplicate(ub, 2048, 16)
      for (let i = 0; i < 8; i++) k.Adds(ub, ub, 1, 16)
      k.PipeBarrier('ALL')
      k.DataCopy(z, ub, 16) } }`)
  expect(profileSource(source('fp32'), { check: true }).summary.check!.passed).toBe(true)
  expect(profileSource(source('fp16'), { check: true }).summary.check!.outputs[0].firstMismatch).toEqual({
    index: 0,
    expected: '2056',
    actual: '2048',
  })
})

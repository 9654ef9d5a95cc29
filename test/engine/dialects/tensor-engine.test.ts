import * as te from '@engine/dialects/tensor-engine'
import { evaluate } from '@engine/dialects/tensor-engine/reference'
import { builtInChipIds } from '@main/catalog/chips'
import { describe, expect, it } from 'vitest'
import { experimentOf, profileRun, profileSource } from '../../support/kernels'

const { placeholder: p } = te

/** The graph is on line 3 of `test.ts`. */
const sourceOf = (graph: string) => `import * as te from 'pipescope/tensor-engine'
const { ${Object.keys(te).join(', ')} } = te, p = placeholder
export default auto_schedule(${graph})`

function expectRight(graph: string, chip: string) {
  const { check, hazards } = profileSource(sourceOf(graph), { chip, check: true }).summary
  expect({ failed: check?.outputs.filter(({ passed }) => !passed), hazards }).toEqual({
    failed: [],
    hazards: [],
  })
}

const valuesOf = (tensor: te.TeTensor, inputs: Record<string, number[]>) => [
  ...evaluate(
    [tensor],
    Object.fromEntries(Object.entries(inputs).map(([name, values]) => [name, Float64Array.from(values)])),
  )[0],
]

describe('what the calls mean', () => {
  const [x, y, z] = ['x', 'y', 'z'].map((name) => p([2], name))
  const inputs = { x: [2, -3], y: [5, 1], z: [7, 4] }

  it('orders the operands of the three-operand calls as the manual does', () => {
    expect(valuesOf(te.vmla(x, y, z), inputs)).toEqual([17, 1])
    expect(valuesOf(te.vmadd(x, y, z), inputs)).toEqual([19, -11])
    expect(valuesOf(te.vmaddrelu(x, y, z), inputs)).toEqual([19, 0])
    expect(valuesOf(te.vaxpy(x, y, te.constant(10)), inputs)).toEqual([25, -29])
  })

  it('rounds ties to even, after narrowing to fp16', () => {
    expect(valuesOf(te.round(x), { x: [1.5, 2.5] })).toEqual([2, 2])
    expect(valuesOf(te.floor(p([1], 'x', 'float32')), { x: [2047.9] })).toEqual([2048])
  })

  it('drops rows with a negative id and fills empty segments', () => {
    const mean = te.unsorted_segment_mean(p([4], 'x'), [2, -1, 2, 0], 3, 9)
    expect(valuesOf(mean, { x: [1, 100, 4, 6] })).toEqual([6, 9, 2.5])
  })

  it('reduces, joins and convolves', () => {
    const grid = { x: [1, 2, 3, 4, 5, 6] }
    expect(valuesOf(te.sum(p([2, 3], 'x'), -2), grid)).toEqual([5, 7, 9])
    const result = te.conv(p([1, 1, 2, 3], 'x'), p([1, 1, 1, 2], 'w'), 'fp16', 0, 1, 1, 2, false)
    expect(valuesOf(result, { ...grid, w: [10, 1] })).toEqual([1, 23, 4, 56])
    expect(te.compute_four2five(p([2, 17, 3, 5], 'x'), [2, 17, 3, 5]).shape).toEqual([2, 2, 3, 5, 16])
    expect(te.concat([p([2, 16], 'x'), p([2, 32], 'y')], -1).shape).toEqual([2, 48])
  })

  it('computes in fp16 where a call has no wider form, and warns', () => {
    expect(te.vadd(p([1], 'a', 'int8'), p([1], 'b', 'int8')).dtype).toBe('fp16')
    expect(te.vadds(p([1], 'a', 'fp32'), 1).dtype).toBe('fp32')
    const { warnings } = profileSource(sourceOf(`vexp(p([64], 'x', 'fp32'))`)).summary
    expect(warnings).toContainEqual(expect.stringMatching(/vexp converts its fp32 input to fp16/))
  })

  it('casts between exactly twelve pairs of types', () => {
    const dtypes = ['fp16', 'fp32', 'int8', 'uint8', 'int16', 'uint16', 'int32'] as const
    const casts = (from, to) => {
      try {
        return te.cast_to(p([1], 'x', from), to).dtype === to
      } catch {
        return false
      }
    }
    expect(dtypes.flatMap((from) => dtypes.filter((to) => casts(from, to)))).toHaveLength(12)
  })
})

describe('what the calls refuse', () => {
  it.each([
    [`vadd(p([4], 'a'), p([4], 'b', 'fp32'))`, /one dtype, not fp16 and fp32/],
    [`vadd(p([4], 'a'), p([1], 'b'))`, /one shape, not \[4\] and \[1\]/],
    [`vadd(p([4], 'a'), 1)`, /needs a tensor/],
    [`vor(p([4], 'a'), p([4], 'b'))`, /vor does not support fp16/],
    [`cast_to(p([4], 'a', 'fp32'), 'int32')`, /cannot convert fp32 to int32/],
    [`sum(p([4, 4], 'a'), 2)`, /axis 2 is out of range/],
    [`vabs(sum(p([4, 4], 'a'), 0))`, /cannot follow a reduction/],
    [`broadcast(p([2], 'a'), [2, 2])`, /cannot stretch/],
    [`unsorted_segment_sum(p([2, 4], 'a'), [0], 1)`, /list of 2 segment ids/],
    [`unsorted_segment_sum(p([2, 4], 'a'), [0, 3], 3)`, /id 3 must be/],
    [`concat([p([2, 8], 'a'), p([2, 8], 'b')], 0)`, /multiple of 32 bytes/],
    [`conv(p([1, 3, 8, 8], 'a'), p([4, 2, 3, 3], 'w'), 'fp16', 0, 0, 1, 1, false)`, /has 3 channels/],
    [`compute_five2four(p([1, 3, 8, 8], 'a'), [1, 3, 8, 8])`, /shape \[1, 1, 8, 8, 16\]/],
    [`materialize(p([4], 'a'), [5])`, /cannot reshape/],
    [`vadd(p([4], 'a'), p([4], 'a'))`, /Two tensors are named a/],
  ])('%s', (graph, message) => {
    expect(() => profileSource(sourceOf(graph))).toThrow(new RegExp(`test.ts:3: .*${message.source}`))
  })

  it('needs every placeholder in tensor_list', () => {
    const [a, b] = [p([4], 'a'), p([4], 'b')]
    const total = te.vadd(a, b)
    expect(() => te.cce_build_code(te.auto_schedule(total), { tensor_list: [a, total] })).toThrow(
      /Placeholder b has no buffer/,
    )
    expect(
      te.cce_build_code(te.auto_schedule(total), { name: 'add', tensor_list: [a, b, total] }).description,
    ).toBe('add')
  })
})

describe.each(['ascend-310', 'ascend-910b2'])('auto_schedule on %s', (chip) => {
  const three = (dtype: string, body: string) =>
    `((x, y, z) => ${body})(...['x', 'y', 'z'].map((name) => p([3, 1501], name, '${dtype}')))`

  it.each([
    three('fp16', `[vadd, vsub, vmul, vmin, vmax].map((call) => call(x, y))`),
    three('int32', `[vadd(vmul(x, y), z), vadds(x, 2), cast_to(x, 'uint8'), cast_to(y, 'int8', true)]`),
    three('uint16', `vnot(vor(vand(x, y), z))`),
    three('fp32', `[vlog(x), vexp(x), vrec(y), vrelu(vabs(z)), vmuls(x, 3), vaxpy(x, y, 2)]`),
    three('fp16', `[vmla, vmadd, vmaddrelu].map((call) => call(x, y, z))`),
    three('fp16', `[ceil, floor, round, (v) => cast_to(v, 'int8')].map((call) => call(vmuls(x, 200)))`),
    three('int8', `[x, vmul(x, x), cast_to(y, 'uint8'), broadcast(constant(3, 'int32'), [5])]`),
    `vadd(broadcast(p([7, 1, 33], 'a'), [7, 300, 33]), broadcast(p([1, 300, 1], 'b'), [7, 300, 33]))`,
    `broadcast(vexp(p([2, 1], 'a')), [2, 20001], 'fp32')`,
    `broadcast(p([3, 1, 1], 'a', 'int32'), [3, 5, 7])`,
    `sum(vabs(p([300, 70], 'a')), 1)`,
    `reduce_max(p([3, 900, 35], 'a', 'fp32'), 1)`,
    `reduce_min(p([5, 6, 7, 9], 'a', 'int8'), [0, 2])`,
    `sum(p([60001], 'a', 'fp32'), 0)`,
    `sum(vmul(p([4, 5, 6], 'a'), broadcast(p([1, 5, 1], 'b'), [4, 5, 6])), [0, 1, 2])`,
    `sum(p([4, 1], 'a'), 1)`,
    `['sum', 'mean', 'prod', 'min', 'max'].map((fold, at) => te['unsorted_segment_' + fold](p([40, 21], fold, ['fp16', 'int32', 'fp32'][at % 3]), Array.from({ length: 40 }, (_, row) => (row < 25 ? 0 : (row % 4) - 1)), 5, 7))`,
    `concat([vabs(p([3, 5, 16], 'a')), p([3, 2, 16], 'b')], 1)`,
    `concat([p([9, 32], 'a', 'int8'), p([9, 64], 'b', 'int8')], -1)`,
    `((five) => [five, compute_five2four(five, [2, 35, 9, 31])])(compute_four2five(p([2, 35, 9, 31], 'a'), [2, 35, 9, 31]))`,
    `conv(p([1, 70, 13, 17], 'a'), p([5, 70, 3, 4], 'w'), 'fp32', 2, 1, 2, 1, false)`,
  ])('%s', (graph) => expectRight(graph, chip))
})

describe('the examples', () => {
  const examples = ['chain', 'softmax', 'segment-sum', 'conv'].map((name) => `tensor-engine/${name}`)

  it.each(examples)('%s is right on every Ascend chip', (kernel) => {
    for (const chip of builtInChipIds().filter((id) => /^ascend-(310|910a|910b[14])/.test(id))) {
      const { check, hazards } = profileRun({ kernel, chip, check: true }).summary
      expect({ chip, passed: check?.passed, hazards }).toEqual({ chip, passed: true, hazards: [] })
    }
  })

  it('moves three tensors when fused and thirteen when not, overlapping copies with arithmetic', () => {
    const n = 1 << 21
    const [fused, unfused] = ['fused', 'unfused'].map((variant) =>
      experimentOf({ kernel: examples[0], variant, params: { n } }).simulate(),
    )
    const bytesOf = ({ usage }) => usage.links.reduce((total, link) => total + link.bytes, 0)
    expect([bytesOf(fused), bytesOf(unfused)]).toEqual([3 * 2 * n, 13 * 2 * n])
    // The 310's bus carries 42 bytes a nanosecond.
    expect(fused.timeNs).toBeLessThan((1.1 * bytesOf(fused)) / 42)
  })
})

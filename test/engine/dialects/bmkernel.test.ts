import { describe, expect, it } from 'vitest'
import { LocalTensor } from '@engine/dialects/bmkernel/layout'
import { faultsOf, inputOf, profileBuild } from '../../support/dialects'

/** The body stands on line 3. */
function run(body: string) {
  const head = `const x = gm.input('x', 'int8', 65536); return { kernel(k) { const [a, b, c] = [0, 1, 2].map(() => k.tl_alloc([1, 32, 1, 2048], 'FMT_I8', 'CTRL_AL'))`
  return profileBuild('bmkernel', 'bm1880', `${head}\n${body}\n} }`).summary
}

/** `t(shape, fmt)` loads the next inputs, `room(shape)` allocates, and `out(tensor)` stores the next outputs. */
function faultsOfCall(body: string, values: number[], expected: number[]) {
  const asBytes = (list: number[]) => list.map((value) => value & 255)
  const build = `${inputOf('x', 'uint8', asBytes(values))} const y = gm.output('y', 'uint8', ${expected.length})
    return { reference: () => ({ y: [${asBytes(expected)}] }), kernel(k) {
      let read = 0, written = 0
      const size = (tensor) => tensor.logicalShape.reduce((a, b) => a * b)
      const room = (shape, fmt = 'I8', ctrls = 'CTRL_AL') => k.tl_alloc(shape.length ? shape : [1, 1, 1, shape], 'FMT_' + fmt, ctrls)
      const t = (...how) => { const tensor = room(...how); k.gdma_load(tensor, x.at(read)); read += size(tensor); return tensor }
      const out = (...tensors) => tensors.forEach((tensor) => { k.gdma_store(tensor, y.at(written)); written += size(tensor) })
      const [res_low, res_high] = [room(2), room(2)]
      ${body} } }`
  return faultsOf(profileBuild('bmkernel', 'bm1880', build, { check: true }))
}

describe('the address formula, on 1 MiB in 4 slices', () => {
  const lmem = { npu_num: 4, eu_num: 16, lmem_size: 1 << 18, space: { bytes: 1 << 20 } }

  it('puts (1,5,2,3) of an unaligned (2,6,3,5) at 262202', () => {
    const tensor = new LocalTensor(lmem, 0, [2, 6, 3, 5], 'FMT_I8', false)
    expect(tensor.strides).toEqual([30, 15, 5, 1])
    expect(tensor.addressOf([1, 5, 2, 3])).toBe(262202)
  })

  it('rounds an aligned channel up, and wraps from the last slice', () => {
    const tensor = new LocalTensor(lmem, 3 << 18, [1, 2, 3, 5], 'FMT_I8', true)
    expect(tensor.addressOf([0, 1, 0, 0])).toBe(16)
  })
})

it.each([
  [
    'a signed product saturates',
    'k.tpu_mul({ res_low, a: t(2), b: t(2) }); out(res_low)',
    [100, -100, 2, 2],
    [127, -128],
  ],
  [
    'an unsigned one too',
    "k.tpu_mul({ res_low, a: t(2, 'U8'), b: t(2, 'U8') }); out(res_low)",
    [200, 100, 2, 2],
    [255, 200],
  ],
  [
    'one signed input makes it signed',
    "k.tpu_mul_const({ res_low, a: t(2, 'U8'), b: 2, b_is_signed: true }); out(res_low)",
    [100, 3],
    [127, 6],
  ],
  [
    'the shift comes first, and rounds down',
    'k.tpu_mul({ res_low, a: t(2), b: t(2), rshift_width: 2 }); out(res_low)',
    [100, -3, 4, 1],
    [100, -1],
  ],
  [
    '16 bits are split',
    'k.tpu_mul({ res_low, res_high, a: t(2), b: t(2) }); out(res_low, res_high)',
    [100, -100, 100, 100],
    [0x10, 0xf0, 0x27, 0xd8],
  ],
  [
    'a 16-bit sum saturates',
    'k.tpu_add_const({ res_low, res_high, a_low: t(2), a_high: t(2), b: 300 }); out(res_low, res_high)',
    [0, 0xff, 0x7f, 0],
    [0xff, 0x2b, 0x7f, 2],
  ],
  [
    'a difference is signed',
    "k.tpu_sub({ res_low, a_low: t(2, 'U8'), a_high: t(2, 'U8'), b_low: t(2, 'U8'), b_high: t(2, 'U8') }); out(res_low)",
    [1, 0, 0, 0, 3, 0, 0, 1],
    [-2, -128],
  ],
  [
    'mac shifts both ways',
    'const r = { res_low: t(2), res_high: t(2) }; k.tpu_mac({ ...r, a: t(2), b: t(2), lshift_width: 1, rshift_width: 3, res_is_int8: true }); out(r.res_low)',
    [0, 0, 1, 4, 4, 1, 4, 1],
    [66, 127],
  ],
  [
    'negative bits shift left',
    'k.tpu_arith_shift({ res_low, res_high, a_low: t(2), a_high: t(2), bits: t(2) }); out(res_low, res_high)',
    [0, 1, 1, 0, 4, -16],
    [16, 0xff, 0, 0x7f],
  ],
  [
    'xor keeps its bits',
    'k.tpu_xor_int8({ res: res_low, a: t(2), b: t(2) }); out(res_low)',
    [-1, 5, 1, 3],
    [-2, 6],
  ],
  [
    'mdsum sums a channel',
    'const res = room([1, 2, 1, 1]); k.tpu_mdsum({ res, input: t([2, 2, 1, 1]) }); out(res)',
    [1, 100, 2, 100],
    [3, 127],
  ],
  [
    'lut reads the table of its slice',
    "const ifmap = t([1, 2, 1, 1], 'U8'), ofmap = room([1, 2, 1, 1]), table = room([1, 32, 16, 16]); k.gdma_load_stride(table, x, [0, 0, 0, 0]); k.gdma_load_stride(table.view([1, 2, 1, 2], table.strides), x.at(2), [0, 2, 0]); k.tpu_lut({ ofmap, ifmap, table }); out(ofmap)",
    [1, 0, 10, 11, 20, 21],
    [11, 20],
  ],
  [
    'a load transposes',
    "const m = room([3, 2]); k.gdma_load(m, x, 'CTRL_TP'); out(m)",
    [1, 2, 3, 4, 5, 6],
    [1, 4, 2, 5, 3, 6],
  ],
  [
    'copy_gmem swaps N and C',
    "k.gdma_copy_gmem({ addr: y, shape: [3, 2, 1, 1] }, { addr: x, shape: [2, 3, 1, 1] }, 'CTRL_TP')",
    [1, 2, 3, 4, 5, 6],
    [1, 4, 2, 5, 3, 6],
  ],
  [
    'lrn_shift moves channels',
    'const d = room([1, 3, 1, 1]); k.gdma_lrn_shift(d, t([1, 3, 1, 1]), true, 1); out(d)',
    [1, 2, 3],
    [0, 1, 2],
  ],
  [
    'zeros are inserted before the padding',
    'const ofmap = room(4); k.tpu_depthwise({ ofmap, ifmap: t(2), weight: t(2), ins_w: 1, ins_last_w: 1, pad_left: 1 }); out(ofmap)',
    [1, 2, 10, 1],
    [1, 10, 2, 20],
  ],
  [
    'average pooling multiplies and shifts',
    'k.tpu_avg_pooling({ ofmap: res_low, ifmap: t(4), kh: 1, kw: 2, stride_w: 2, avg_pooling_const: 3, rshift_width: 1 }); out(res_low)',
    [1, 2, 3, 4],
    [4, 10],
  ],
  [
    'max pooling pads with 0',
    'k.tpu_max_pooling({ ofmap: res_low, ifmap: t(2), kh: 1, kw: 2, pad_left: 1 }); out(res_low)',
    [-5, -7],
    [0, -5],
  ],
  [
    'matrix_mac adds its bias before the ReLU',
    "const res = room([1, 2]); k.tpu_matrix_mac({ res, left: t([1, 1]), right: t([1, 2]), bias: t([2, 2]), res_is_int8: true, ctrls: 'CTRL_RELU' }); out(res)",
    [2, -3, -3, 10, 1, 0, 0],
    [4, 0],
  ],
])('%s', (_, body, values, expected) => expect(faultsOfCall(body, values, expected)).toEqual([]))

it.each([
  ['k.tl_free(b)', /tl_free is out of order/],
  ["k.tl_alloc([1, 33, 1, 16000], 'FMT_I8')", /lmem is full: this tensor needs 32000 bytes/],
  ["k.tl_alloc_bank(7, [1, 1, 1, 4097], 'FMT_I8')", /Bank 7 is full/],
  ["k.gdma_load(k.tl_prealloc(32760, [1, 1, 1, 16], 'FMT_I8'), x)", /ends at byte 32776 of a slice/],
  ['k.tpu_add({ res_low: c, a_low: a, b_low: b })', /both of its halves/],
  ['k.parallel_enable(); k.create_streams(2)', /needs serial mode/],
  [
    'const first = k.gdma_load(a, x); k.add_dependency(k.tpu_copy({ dst: b, src: a }), first)',
    /closes a cycle/,
  ],
])('names the line of %s', (body, message) => {
  expect(() => run(body)).toThrow(message)
  expect(() => run(body)).toThrow(/^test\.ts:3: /)
})

describe('ordering', () => {
  const [load, relu] = ['k.gdma_load(a, x)', 'k.tpu_relu({ ofmap: b, ifmap: a })']
  it.each([
    [`${load}; ${relu}`, false],
    [`k.parallel_enable(); ${load}; ${relu}`, true],
    [`k.parallel_enable(); ${load}; k.parallel_disable(); k.parallel_enable(); ${relu}`, false],
    [`k.create_streams(2); ${load}; ${relu}`, false],
    [`k.create_streams(2); ${load}; k.set_stream(1); ${relu}`, true],
    [`k.parallel_enable(); k.add_dependency(${load}, ${relu})`, false],
    [`k.parallel_enable(); const early = ${relu}; k.add_dependency(${load}, early)`, false],
  ])('%s races: %s', (body, races) =>
    expect(run(body).hazards.map(({ kind }) => kind)).toEqual(races ? ['race'] : []),
  )
})

import { describe, expect, it } from 'vitest'
import { faultsOf, inputOf, profileBuild } from '../../support/dialects'

/** The body stands on line 3. */
function run(body: string, { chip = 'mlu270', launch = "type: 'BLOCK'", ...options } = {}) {
  const head = `const x = gm.input('x', 'fp32', 65536), y = gm.workspace('y', 'fp32', 65536); return { ${launch}, kernel(k) { const a = k.nram('fp32', 1024), b = k.nram('fp32', 1024), w = k.wram('fp32', 1024)`
  return profileBuild('bang', chip, `${head}\n${body}\n} }`, options).summary
}

/** Runs a call from `a` to `d`, which starts as zeros, and compares the start of `d`. */
function faultsOfCall(
  call: string,
  from: string,
  values: number[],
  to: string,
  expected: number[],
  chip = 'mlu370',
) {
  const bytes = (dtype: string) => Number(/\d+/.exec(dtype)) / 8
  const body = `${inputOf('x', from, values, 256)} const y = gm.output('y', '${to}', ${expected.length}, { tolerance: { relative: 0, absolute: 0 } })
    return { type: 'BLOCK', reference: () => ({ y: [${expected}] }), kernel(k) {
      const a = k.nram('${from}', 256), d = k.nram('${to}', 256), w = k.wram('${from}', 256)
      k.__memcpy(a, x, ${256 * bytes(from)}, 'GDRAM2NRAM'); k.__memcpy(w, a, 64, 'NRAM2WRAM'); k.__bang_write_zero(d, 256)
      ${call}
      k.__memcpy(y, d, ${expected.length * bytes(to)}, 'NRAM2GDRAM') } }`
  return faultsOf(profileBuild('bang', chip, body, { check: true }))
}

it.each([
  ["k.__memcpy(w, w.at(512), 64, 'WRAM2WRAM')", /WRAM2WRAM is an illegal direction for a 1D copy/],
  ["k.__memcpy_async(y, w, 64, 'WRAM2GDRAM')", /illegal direction for a 1D async copy/],
  ["k.__memcpy(a, w, 64, 'WRAM2NRAM', 64, 64, 1)", /illegal direction for a 2D copy/],
  ["k.__memcpy(a, x, 64, 'SRAM2NRAM')", /needs this operand in SRAM/],
  ["k.__memcpy(a, x, 8, 'GDRAM2NRAM', 8, 1, 16, 1, 8, 1, 16, 1)", /3D copy needs the 3xx/],
  ["k.__memcpy(a, x, 64, 'GDRAM2NRAM', 32, 64, 1)", /dst_stride must be at least/],
  ["k.__memcpy(w, x, 16, 'GDRAM2WRAM')", /misaligned: 16 is not a multiple of 64/],
  ['k.__bang_add(a.at(1), a, b, 32)', /address of __bang_add is misaligned/],
  ['k.__bang_add(a, a, b, 33)', /misaligned: 132 is not a multiple of 128/],
  ["k.nram('fp32', 131072)", /NRAM overflows/],
  ["k.sram('fp32', 4)", /BLOCK task cannot use SRAM/],
  ['k.__bang_float2int32_rn(a.as("int32"), b, 64, 0)', /needs the 3xx/],
  ['k.__bang_transpose(a, a, 16, 16)', /must not overlap/],
])('names the line of %s', (body, message) => {
  expect(() => run(body)).toThrow(message)
  expect(() => run(body)).toThrow(/^test\.ts:3: /)
})

it('lifts the alignment on the 3xx generation', () => {
  const body =
    "k.__bang_write_zero(a, 99); k.__bang_add(a.at(1), a, a, 33); k.__memcpy(w, x, 16, 'GDRAM2WRAM')"
  expect(run(body, { chip: 'mlu370' }).hazards).toEqual([])
})

it.each([
  ["type: 'UNION8'", /takes 32 cores, and mlu270 has 16/],
  ["type: 'UNION2', dim: 4", /multiple of 8/],
])('refuses %s', (launch, message) => expect(() => run('', { launch })).toThrow(message))

it('orders a plain copy against dependent work, and an asynchronous one only by a sync', () => {
  const kinds = (copy: string, sync = '') =>
    run(`k.${copy}(a, x, 4096, 'GDRAM2NRAM'); ${sync}; k.__bang_add(b, a, a, 1024)`).hazards.map(
      ({ kind }) => kind,
    )
  expect(kinds('__memcpy')).toEqual([])
  expect(kinds('__memcpy_async')).toEqual(['race'])
  expect(kinds('__memcpy_async', 'k.__sync_move()')).toEqual(['race'])
  expect(kinds('__memcpy_async', 'k.__sync_io()')).toEqual([])
})

it('needs a cluster sync between the memory core and the others', () => {
  const hazards = (sync: string) =>
    run(
      `const s = k.sram('fp32', 64); k.__memcpy(s, x, 256, 'GDRAM2SRAM'); ${sync}; k.__memcpy(a, s, 256, 'SRAM2NRAM')`,
      { launch: "type: 'UNION1'" },
    ).hazards
  expect(hazards('')).not.toEqual([])
  expect(hazards('k.__sync_cluster()')).toEqual([])
})

it.each(['BLOCK', 'UNION1', 'UNION2'])('runs every one of more %s tasks than there are cores', (type) => {
  const body = `const total = gm.output('total', 'fp32', 1, { fill: () => 0 })
    return { type: '${type}', dim: [8, 3, 2], reference: () => ({ total: [47 * 48 / 2] }),
      kernel(k) { k.__bang_atomic_add(k.nram('fp32', 1), total, k.taskId) } }`
  expect(faultsOf(profileBuild('bang', 'mlu270', body, { check: true }))).toEqual([])
})

describe('values', () => {
  it.each([
    ['tz', [2, -2, 1, -1, 3]],
    ['oz', [3, -3, 2, -2, 4]],
    ['up', [3, -2, 2, -1, 4]],
    ['dn', [2, -3, 1, -2, 3]],
    ['rd', [3, -3, 1, -2, 4]],
    ['rn', [2, -2, 1, -2, 4]],
    ['rm', [3, -2, 1, -2, 4]],
  ])('rounds %s', (mode, expected) => {
    const values = [2.5, -2.5, 1.25, -1.75, 3.5]
    expect(faultsOfCall(`k.__bang_float2int8_${mode}(d, a, 5, 0)`, 'fp32', values, 'int8', expected)).toEqual(
      [],
    )
    // Halves from 1024 to 2048 are whole numbers.
    const shifted = (list: number[]) => list.map((value) => value + 1024 * Math.sign(value))
    expect(
      faultsOfCall(
        `k.__bang_float2half_${mode}(d, a, 5)`,
        'fp32',
        shifted(values),
        'fp16',
        shifted(expected),
      ),
    ).toEqual([])
  })

  it.each([
    ['k.__bang_float2int8_tz(d, a, 3, -2)', 'fp32', [1.5, 99, -Infinity], 'int8', [6, 127, -128]],
    ['k.__bang_int162half(d, a, 2, -1)', 'int16', [3, -8], 'fp16', [1.5, -4]],
    ['k.__bang_float2half_rn(d, a, 1, 4, 8, 1)', 'fp32', [1, 2, 3], 'fp16', [1, 0, 3]],
    ['k.__float2int32_dn(d, a)', 'fp32', [-0.5], 'int32', [-1]],
    ['k.__bang_add(d, a, a, 64)', 'fp16', [60000], 'fp16', [65504], 'mlu270'],
    ['k.__bang_add(d, a, a, 64)', 'fp16', [60000], 'fp16', [Infinity]],
    ['k.__bang_cycle_mul(d, a, a.at(4), 4, 2)', 'fp32', [1, 2, 3, 4, 10, 100], 'fp32', [10, 200, 30, 400]],
    ["k.__bang_fusion('FUSION_FSM', d, a, 1, 3, 2)", 'fp32', [5, 7], 'fp32', [12, 18]],
    ['k.__bang_rotate90(d, a, 2, 3)', 'int8', [1, 2, 3, 4, 5, 6], 'int8', [4, 1, 5, 2, 6, 3]],
    ['k.__bang_rotate270(d, a, 2, 3)', 'int8', [1, 2, 3, 4, 5, 6], 'int8', [3, 6, 2, 5, 1, 4]],
    ['k.__bang_mirror(d, a, 2, 3)', 'int8', [1, 2, 3, 4, 5, 6], 'int8', [3, 2, 1, 6, 5, 4]],
    ['k.__bang_bxor_scalar(d, a, -0, 2)', 'fp16', [1.5, -2], 'fp16', [-1.5, 2]],
    [
      'k.__bang_bnot(d, a, 1); k.__bang_cycle_band(d, d, a.at(1), 2, 1)',
      'int16',
      [5, 255],
      'int16',
      [250, 0],
    ],
    [
      'k.__bang_ltu(d, a, a.at(1), 2); k.__bang_lt(d.at(2), a, a.at(1), 1)',
      'fp32',
      [NaN, 2, 1],
      'fp32',
      [1, 0, 0],
    ],
    [
      'k.__bang_atomic_reduce_inc(x, 3, 2); k.__bang_atomic_cas(d, x, 3, 9); k.__bang_atomic_max(d.at(1), x, 0, 2)',
      'int32',
      [2, 3],
      'int32',
      [3, 9, 0],
    ],
    ['k.__bang_log(d, a, 1)', 'fp32', [8], 'fp32', [3]],
    ['k.__bang_active_sigmoid(d, a, 3)', 'fp32', [-8, 0, 8], 'fp32', [0, 0.5, 1]],
    ['k.__bang_gt_bitindex(d, a, a.at(8), 8)', 'fp32', [1, 0, 1], 'uint8', [5]],
    ['k.__bang_collect(d, a, a.at(3), 3)', 'fp32', [7, 8, 9, 1, 0, 1], 'fp32', [7, 9, 0]],
    ['k.__bang_argmax(d, a, 4)', 'int32', [3, 9, 9, 1], 'int32', [9, 1]],
    ['k.__bang_maskmove(d, a, a.at(8), 8)', 'uint8', [1, 2, 3, 4, 0, 0, 0, 0, 6], 'uint8', [0, 2, 3, 0]],
    ['k.__bang_transpose(d, a, 2, 3)', 'fp32', [1, 2, 3, 4, 5, 6], 'fp32', [1, 4, 2, 5, 3, 6]],
    ['k.__bang_pad(d, a, 1, 1, 2, 1, 0, 1, 0)', 'fp32', [1, 2], 'fp32', [0, 0, 0, 0, 1, 2]],
    ['k.__bang_avgpool(d, a, 1, 2, 5, 2, 2)', 'fp32', [1, 2, 3, 4, 9, 5, 6, 7, 8, 9], 'fp32', [3.5, 5.5, 0]],
    ['k.__bang_conv(d, a, w, 1, 2, 3, 2, 2, 1, 1, 1, -1)', 'int8', [1, 2, 3, 4, 5, 6], 'fp32', [18.5, 23.5]],
    ["k.__memcpy(d, a.at(2), 4, 'NRAM2NRAM', 4, -4, 2)", 'fp32', [1, 2, 3], 'fp32', [3, 2, 1]],
    ["k.__memcpy(d, a, 4, 'NRAM2NRAM', 4, 3, 0, 0, 8, 1, 4, 1)", 'fp32', [1, 2, 3, 4], 'fp32', [1, 3, 2, 4]],
  ])('%s', (...args) => expect(faultsOfCall(...args)).toEqual([]))
})

describe('pipelining', () => {
  const launch = "type: 'BLOCK', flags: '-O3 -fno-unroll-loops'"
  const load = "k.__memcpy(a, x.at(i * 1024), 4096, 'GDRAM2NRAM')"
  const compute = 'k.__bang_active_tanh(a, a, 1024)'
  const store = "k.__memcpy(y.at(i * 1024), a, 4096, 'NRAM2GDRAM')"
  const loop = (...steps: string[]) => `for (const i of k.range(8)) { ${steps.join('; ')} }`

  it('overlaps a loop that meets the conditions', () => {
    const pipelined = run(loop(load, compute, store), { launch })
    expect(pipelined.warnings).toEqual([])
    expect(pipelined.simulatedUs).toBeLessThan(run(loop(load, compute, store)).simulatedUs)
  })

  it.each([
    ['not under half', `k.nram('fp32', 65536); ${loop(load, compute, store)}`],
    ['it has a branch', loop(load, `if (i !== 5) ${compute}`, store)],
    ['order load, compute, store', loop(load, store, compute)],
    ['depends on the loop variable', loop(load, 'k.__bang_square(b.at(32 * i), a, 32)', store)],
    ['not constant', loop(load.replace('i *', 'i * i *'), compute, store)],
    [
      'carries data',
      `k.__bang_write_zero(b, 1024); ${loop(load, 'k.__bang_add(b, b, a, 1024)', store.replace(' a,', ' b,'))}`,
    ],
    ['holds a sync', loop(load, 'k.__sync_io()', compute, store)],
  ])('says "%s", and leaves the loop as it is', (reason, body) => {
    const { warnings, simulatedUs } = run(body, { launch })
    expect(warnings).toEqual([expect.stringMatching(`line 3 is not pipelined: .*${reason}`)])
    expect(simulatedUs).toBe(run(body).simulatedUs)
  })
})

import { describe, expect, it } from 'vitest'
import { ascendSource, profileSource } from '../../support/kernels'

/** Runs `body` between loading `x` into `a` and storing `b` as `z`, and holds `z` against `expected`. */
function passes(dtype: string, x: number[], body: string, expected: number[]) {
  const source = ascendSource(`
    const x = gm.input('x', '${dtype}', ${x.length}, { fill: (at) => ${JSON.stringify(x)}[at] })
    const z = gm.output('z', '${dtype}', ${expected.length})
    return { blockDim: 1, reference: () => ({ z: ${JSON.stringify(expected)} }), vector(k) {
      const [a, b] = [k.TBuf('UB', '${dtype}', ${x.length}), k.TBuf('UB', '${dtype}', 1024)]
      const [mask, offsets] = [k.TBuf('UB', 'uint8', 32), k.TBuf('UB', 'int32', 8)]
      k.DataCopyPad(a, x, ${x.length})
      k.PipeBarrier('ALL')
      ${body}
      k.PipeBarrier('ALL')
      k.DataCopyPad(z, b, ${expected.length})
    } }`)
  return profileSource(source, { check: true }).summary.check?.passed
}

const upTo = (length: number) => Array.from({ length }, (_, at) => at)
const withOffsets = (...offsets: number[]) =>
  `${offsets.map((offset, at) => `k.SetValue(offsets, ${at}, ${offset});`).join('')} k.PipeBarrier('ALL');`

describe('vector calls', () => {
  it('gathers by byte offset', () => {
    expect(passes('fp16', upTo(32), `${withOffsets(62, 0, 10)} k.Gather(b, a, offsets, 3)`, [31, 0, 5])).toBe(
      true,
    )
  })

  it('misreads a gathered element that crosses a 32-byte block', () => {
    const body = `${withOffsets(26, 30)} k.Gather(b.as('fp32'), a.as('fp32'), offsets, 2)`
    expect(passes('fp16', upTo(32), body, [13, 14, 15, 0])).toBe(true)
  })

  it('refuses a gather from outside its source', () => {
    expect(() => passes('fp16', upTo(32), `${withOffsets(64)} k.Gather(b, a, offsets, 1)`, [0])).toThrow(
      /offset 0 is 64/,
    )
  })

  it('selects by a comparison', () => {
    const body = `k.Compare(mask, a, 7, 'ge', 10); k.Select(b, mask, a, -1, 10)`
    expect(passes('fp32', upTo(10), body, [-1, -1, -1, -1, -1, -1, -1, 7, 8, 9])).toBe(true)
    const smaller = `k.Duplicate(b, 1, 3); k.Compare(mask, a, b, 'lt', 3); k.Select(b, mask, a, b, 3)`
    expect(passes('fp16', [5, -2, 0], smaller, [1, -2, 0])).toBe(true)
  })

  it('transposes a row of tiles', () => {
    const expected = upTo(512).map((at) => (at % 16) * 32 + Math.floor(at / 16))
    expect(passes('fp16', upTo(512), 'k.Transpose(b, a, { cols: 32 })', expected)).toBe(true)
  })

  it('shifts, keeping the sign', () => {
    expect(passes('int16', [-7, 7], 'k.ShiftRight(b, a, 1, 2)', [-4, 3])).toBe(true)
    expect(passes('uint16', [0x8001, 3], 'k.ShiftLeft(b, a, 2, 2)', [4, 12])).toBe(true)
  })

  it('reduces any number of elements with the library routines', () => {
    const body = 'k.ReduceMax(b, a, b.at(64), 5000); k.ReduceSum(b.at(1), a, a, 5000)'
    expect(passes('fp32', upTo(5000), body, [4999, (4999 * 5000) / 2])).toBe(true)
  })

  it('raises to a power and sums pairs', () => {
    expect(passes('fp32', [-2, 0, 3, 4], 'k.Power(a, a, 3, 4); k.PairReduceSum(b, a, 4)', [-8, 91])).toBe(
      true,
    )
  })

  it('holds a kernel to the value that it says it knows', () => {
    const body = (known: number) => `k.Duplicate(b, k.GetKnownValue(a, 1, ${known}), 1)`
    expect(passes('int32', [4, 5], body(5), [5])).toBe(true)
    expect(() => passes('int32', [4, 5], body(6), [6])).toThrow(/expected 6 at element 1, and found 5/)
  })
})

import { describe, expect, it } from 'vitest'
import { listSlices } from '@engine/run/timeline'
import { ascendSource, profileSource } from '../../support/kernels'

const AT_1_GHZ = { clockMHz: 1000, 'units.vector.initCycles': 0, 'units.cube.initCycles': 0 }

function cycles(role: string, name: string, statements: string, without: string[] = []) {
  const { parts } = profileSource(ascendSource(`return { blockDim: 1, ${role}(k) { ${statements} } }`), {
    overrides: AT_1_GHZ,
    without,
  })
  return Math.round(listSlices(parts.timeline!).find((slice) => slice.name === name)!.durNs)
}

describe('a vector add of 64 repeats', () => {
  const add = (src1Bytes: number, without?: string[]) =>
    cycles(
      'vector',
      'Add',
      `const ub = k.TBuf('UB', 'fp32', 49152); k.Add(ub.at(32768), ub, ub.at(${src1Bytes / 4}), 4096)`,
      without,
    )

  it('takes a cycle a repeat where its sources are in different bank groups', () =>
    expect(add(16384 + 256)).toBe(64))
  it('takes two where they are in the same groups', () => expect(add(16384)).toBe(128))
  it('takes one again with the effect off', () => expect(add(16384, ['bank-conflicts'])).toBe(64))
})

it('reads eight blocks of one bank group in eight cycles', () => {
  expect(
    cycles(
      'vector',
      'Abs',
      "const ub = k.TBuf('UB', 'fp16', 90000); k.Abs(ub.at(65536), ub, { repeat: 10, src0BlkStride: 16 })",
    ),
  ).toBe(80)
})

it('charges a whole repeat for a short mask', () => {
  expect(
    cycles('vector', 'Duplicate', "k.Duplicate(k.TBuf('UB', 'fp16', 12800), 0, { mask: 1, repeat: 100 })"),
  ).toBe(100)
})

it.each([
  ['fp16', 'fp32', 1, 4 * 4],
  ['fp16', 'fp32', 17, 2 * 4 * 4],
  ['int8', 'int32', 16, 4 * 2],
  ['fp32', 'fp32', 16, 4 * 16],
])('multiplies %s into %s, m = %i by 64 by 64, in %i cycles', (dtype, sum, m, expected) => {
  const buffers = `k.TBuf('L0C', '${sum}', 4096), k.TBuf('L0A', '${dtype}', 4096), k.TBuf('L0B', '${dtype}', 4096)`
  expect(cycles('cube', 'Mmad', `k.Mmad(${buffers}, { m: ${m}, n: 64, k: 64 })`)).toBe(expected)
})

it('holds the vector cores of a mixed kernel until their cube core has signalled', () => {
  const source = ascendSource(`return { blockDim: 2,
    cube(k) { k.Nop(1000 * (k.GetBlockIdx() + 1)); k.CrossCoreSetFlag(2, 'FIX', 3) },
    vector(k) { k.CrossCoreWaitFlag(2, 3); k.Nop(k.GetBlockIdx() + 1) } }`)
  const { parts } = profileSource(source, {
    without: ['all'],
    overrides: { clockMHz: 1000, 'launchNs.mixed': 0 },
  })
  const starts = listSlices(parts.timeline!).filter(
    ({ track, name }) => name === 'Nop' && track.startsWith('vector'),
  )
  expect(starts.map(({ startNs, durNs }) => [startNs, durNs])).toEqual([
    [1000, 1],
    [1000, 2],
    [2000, 3],
    [2000, 4],
  ])
  expect(parts.timeline!.flows.to).toHaveLength(4)
})

import { describe, expect, it } from 'vitest'
import { errorFigures } from '@engine/tuning/accuracy/errors'
import { trustOf, type ErrorRecord } from '@engine/tuning/accuracy/trust'
import { profileRun } from '../../support/kernels'

it('sums up errors by their size', () => {
  expect(errorFigures([-10, 20, 0, -40, 30])).toEqual({ rows: 5, median: 20, p90: 36, worst: 40 })
})

describe('the trust label', () => {
  const group = (chip: string, kernel: string, errorsPercent: number[]) => ({
    chip,
    kernel,
    fitted: false,
    errorsPercent,
  })
  const records: ErrorRecord[] = [
    { against: 'silicon', groups: [group('a', 'add', [1, -3]), group('a', 'mul', [50])] },
    { against: 'cycle model', groups: [group('b', 'add', [0])] },
  ]

  it("prefers the kernel's own rows to the chip's", () => {
    expect(trustOf({ id: 'a' }, ['add'], records)).toMatchObject({
      scope: 'kernel',
      rows: 2,
      medianPercent: 2,
    })
    expect(trustOf({ id: 'a' }, ['mine.ts'], records)).toMatchObject({
      scope: 'chip',
      rows: 3,
      medianPercent: 3,
    })
  })

  it('tells a cycle model from silicon, and both from nothing', () => {
    expect(trustOf({ id: 'b' }, ['add'], records).label).toContain('not against silicon')
    expect(trustOf({ id: 'c' }, ['add'], records).label).toMatch(/^not validated/)
  })

  it('is on a run, and is lost with an override', () => {
    const request = { kernel: 'ascend/add', params: { n: 4096 } }
    expect(profileRun(request).summary.trust!.label).toMatch(/^validated on 7 rows/)
    expect(profileRun({ ...request, overrides: { clockMHz: 900 } }).summary.trust!.label).toMatch(
      /^not validated/,
    )
  })
})

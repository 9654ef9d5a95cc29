import { describe, expect, test } from 'vitest'
import { alignRuns, counterpartOf } from '@engine/analysis/diff/counterparts'
import { diffRuns } from '@engine/analysis/diff/diff'
import { driftOf } from '@engine/analysis/diff/drift'
import { sum } from '@engine/arithmetic'
import { asOpenRun } from '@engine/run/run'
import { captureOf, type Call } from '../../support/call-lists'
import { ascendSource, profileRun, profileSource } from '../../support/kernels'
import { runOf, timelineOf } from '../../support/timelines'

const diff = (a, b, options?) => diffRuns(asOpenRun(a, 'r1'), asOpenRun(b, 'r2'), options)
const rowsOf = ({ rows }, kind) => rows.filter((row) => row.kind === kind)
const brief = (rows) => rows.map(({ name, status, deltaUs }) => [name, status, deltaUs])

describe('two captures', () => {
  const before = captureOf([
    ['Conv1', '8,8', 100],
    ['Cast_1', '8', 5],
    ['Relu_2', '8', 10],
    ['Pool_3', '8', 20],
    ['Norm_4', '4', 7],
  ])
  const after = captureOf([
    ['Conv7', '8,8', 130],
    ['Relu_8', '8', 10],
    ['Pool_9', '16', 32],
    ['Norm_10', '4', 6],
    ['Pad_11', '4', 3],
  ])

  test('operators are matched whatever their instance numbers, and ranked by time lost', () => {
    const result = diff(before, after)
    expect(brief(result.rows)).toEqual([
      ['Conv', 'changed', 30],
      ['Pool', 'changed', 12],
      ['Pad', 'added', 3],
      ['Relu', 'same', 0],
      ['Norm', 'changed', -1],
      ['Cast', 'removed', -5],
    ])
    expect(result.rows[1]).toMatchObject({ baselineDetail: '8', detail: '16' })
    expect(result).toMatchObject({ measure: 'operators', baselineUs: 142, deltaUs: 39 })
    expect(result.account.join(' ')).toContain('1 call added (+3 µs) and 1 call removed (-5 µs)')
  })

  test('the rows still add up when the small ones are folded', () => {
    expect(brief(diff(before, after, { maxRows: 3 }).rows)).toEqual([
      ['Conv', 'changed', 30],
      ['Pool', 'changed', 12],
      ['4 others', 'changed', -3],
    ])
  })

  test('they can be narrowed to an operator, or compared from start to end', () => {
    expect(diff(before, after, { operator: 'conv 8,8' }).deltaUs).toBe(30)
    expect(diff(before, after, { elapsed: true })).toMatchObject({ measure: 'elapsed', deltaUs: 78 })
    expect(() => diff(before, after, { operator: 'Gelu' })).toThrow(/Neither.*"Gelu"/)
  })

  test('an operator that moved is matched, and one of another shape far away is not', () => {
    const middle: Call[] = [
      ['A', '1', 1],
      ['B', '1', 1],
      ['C', '1', 1],
    ]
    const { rows } = diff(
      captureOf([['Move', '1', 4], ['Cast', '1', 2], ...middle]),
      captureOf([...middle, ['Cast', '2', 3], ['Move', '1', 9]]),
    )
    expect(brief(rows.filter(({ status }) => status !== 'same'))).toEqual([
      ['Move', 'changed', 5],
      ['Cast', 'added', 3],
      ['Cast', 'removed', -2],
    ])
  })

  test('a capture without shapes matches one with them', () => {
    const { rows } = diff(
      captureOf([
        ['A', '', 1],
        ['B', '', 2],
      ]),
      captureOf([
        ['A', '4', 2],
        ['B', '8', 2],
      ]),
    )
    expect(brief(rows)).toEqual([
      ['A', 'changed', 1],
      ['B', 'same', 0],
    ])
  })

  test('a numbered name without a type matches its operator', () => {
    const untyped = captureOf([['Conv7', '', 3]])
    untyped.parts.tasks!.text.type.fill(untyped.parts.tasks!.strings.indexOf(''))
    expect(brief(diff(untyped, captureOf([['Conv1', '8', 5]])).rows)).toEqual([['Conv', 'changed', 2]])
  })

  test('100,000 calls: one slowed operator stands out of the noise, and the dropped calls are found', () => {
    const calls = (slowUs: number, phase: number) =>
      Array.from({ length: 100_000 }, (_, at): Call => {
        const noiseUs = (Math.floor(at / 200) + phase) % 2
        return [`Op_${at + phase}`, `${at % 200}`, 10 + noiseUs + (at % 200 === 7 ? slowUs : 0)]
      })
    const { rows } = diff(
      captureOf(calls(0, 0)),
      captureOf(calls(2, 1).filter((_, at) => at % 200 !== 9 || at % 400 === 9)),
    )
    expect(rows.filter(({ exceedsSpread }) => exceedsSpread).map(({ detail }) => detail)).toContain('7')
    expect(rows[0]).toMatchObject({ detail: '7', deltaUs: 1000, calls: 500, spreadUs: expect.closeTo(0.5) })
    expect(rows.filter(({ status }) => status === 'removed')).toMatchObject([
      { detail: '9', baselineCalls: 250 },
    ])
  })
})

describe('two simulations', () => {
  const kernel = (...lines: string[]) =>
    profileSource(
      ascendSource(
        [
          "const x = gm.input('x', 'fp16', 8192)",
          'return { blockDim: 1, vector(k) {',
          "const a = k.TBuf('UB', 'fp16', 8192)",
          'k.DataCopy(a, x, 8192)',
          "k.PipeBarrier('ALL')",
          ...lines,
          '} }',
        ].join('\n'),
      ),
    )
  const [abs, exp] = ['k.Abs(a, a, 8192)', 'k.Exp(a, a, 4096)']
  const before = kernel(abs, exp)
  const after = kernel('// Moves the lines below.', 'k.Relu(a, a, 8192)', abs, 'k.Exp(a, a, 8192)')
  const result = diff(before, after)

  test('lines are followed through edits', () => {
    const statusOf = Object.fromEntries(rowsOf(result, 'line').map(({ name, status }) => [name, status]))
    expect(statusOf).toMatchObject({
      'test.ts:5': 'same',
      'test.ts:8': 'added',
      'test.ts:9': 'same',
      'test.ts:10': 'changed',
    })
    expect(Object.values(statusOf)).not.toContain('removed')
  })

  test('the change falls on the pipe that got the work, and the critical path accounts for all of it', () => {
    expect(result.deltaUs).toBeCloseTo(after.summary.simulatedUs! - before.summary.simulatedUs!, 9)
    expect(rowsOf(result, 'pipe')[0].name).toBe('vector V')
    expect(rowsOf(result, 'pipe').find(({ name }) => name === 'vector MTE2').status).toBe('same')
    expect(sum(rowsOf(result, 'path').map(({ deltaUs }) => deltaUs))).toBeCloseTo(result.deltaUs, 4)
  })

  test('instructions are aligned around the one that was added', () => {
    const runs: any = [asOpenRun(before), asOpenRun(after)]
    const onVector = alignRuns(runs).pairs.filter(({ lane }) => lane === 'V')
    expect(onVector.map(({ baseline, other }) => [baseline?.name, other?.name])).toEqual([
      [undefined, 'Relu'],
      ['Abs', 'Abs'],
      ['Exp', 'Exp'],
    ])
    expect(counterpartOf(runs, onVector[1].baseline!.slice!)![1]).toEqual(onVector[1].other)
    expect(counterpartOf(runs.toReversed(), onVector[0].other!.slice!)).toBeUndefined()
  })

  test.each([
    [['timeline'], ['slice']],
    [
      ['timeline', 'usage'],
      ['pipe', 'stall', 'slice'],
    ],
    [['timeline', 'steps'], ['path']],
  ])('runs that hold only %j give rows of %j', (parts, kinds) => {
    const [a, b] = [before, after].map((run) => ({
      ...run,
      parts: Object.fromEntries(parts.map((name) => [name, run.parts[name]])),
    }))
    const { rows, deltaUs } = diff(a, b)
    expect([...new Set(rows.map(({ kind }) => kind))]).toEqual(kinds)
    expect(deltaUs).toBe(result.deltaUs)
  })

  test('a run does not differ from itself', () => {
    const same = diff(before, before)
    expect(same).toMatchObject({ deltaUs: 0, deltaPercent: 0, settings: [] })
    expect(new Set(same.rows.map(({ status }) => status))).toEqual(new Set(['same']))
  })

  test('changed parameters, chip figures and effects are listed', () => {
    const request = { kernel: 'ascend/add', params: { n: 65536, tile: 1024, cores: 2 } }
    const changed = {
      ...request,
      params: { ...request.params, tile: 2048 },
      overrides: { clockMHz: 1000 },
      without: ['l2'],
    }
    expect(diff(profileRun(request), profileRun(changed)).settings).toEqual([
      { kind: 'parameter', name: 'tile', baseline: 1024, value: 2048 },
      { kind: 'chip', name: 'clockMHz', value: 1000 },
      { kind: 'effect', name: 'l2', baseline: 'on', value: 'off' },
    ])
  })

  test('a kernel stands against the mean call of a measured operator, pipe by pipe', () => {
    const capture = captureOf([
      ['Abs', '8', 3, { 'aiv_vec_time(us)': 1 }],
      ['Conv', '8', 90],
      ['Abs', '8', 5, { 'aiv_vec_time(us)': 2 }],
    ])
    expect(diff(before, capture).caveats[0]).toContain('against 3 operators')
    const narrowed = diff(before, capture, { operator: 'abs' })
    expect(narrowed).toMatchObject({ measure: 'kernel', us: 4, caveats: [] })
    expect(rowsOf(narrowed, 'pipe').find(({ name }) => name === 'vector V')).toMatchObject({
      status: 'changed',
      us: 1.5,
    })
  })
})

describe('runs with only a timeline', () => {
  const before = runOf(
    'a',
    timelineOf({
      'host 1234/main': [
        ['step', 0, 10_000],
        ['load', 1000, 2000],
        ['add', 4000, 1000],
      ],
    }),
  )
  const after = runOf(
    'b',
    timelineOf({
      'host 5678/main': [
        ['step', 0, 13_000],
        ['load', 1000, 6000],
        ['add', 8000, 1000],
      ],
    }),
  )

  test('are compared by the own time of each name', () => {
    const result = diff(before, after)
    expect(result).toMatchObject({ measure: 'elapsed', deltaUs: 3 })
    expect(brief(result.rows)).toEqual([
      ['load', 'changed', 4],
      ['add', 'same', 0],
      ['step', 'changed', -1],
    ])
  })

  test('find each other’s slices across different process numbers', () => {
    const runs: any = [asOpenRun(before), asOpenRun(after)]
    expect(counterpartOf(runs, 2)).toMatchObject([
      { name: 'add', startNs: 4000 },
      { name: 'add', startNs: 8000 },
    ])
    expect(driftOf(alignRuns(runs).pairs)).toMatchObject([{ baselineEndNs: 10_000, behindNs: 3000 }])
  })
})

import { describe, expect, it } from 'vitest'
import { componentOf } from '@engine/analysis/roofline/component'
import { rooflineOf, rooflineOfWorkload } from '@engine/analysis/roofline/roofline'
import { simulatedWorkload } from '@engine/analysis/roofline/simulated'
import { asOpenRun } from '@engine/run/run'
import { profileRun } from '../../support/kernels'

const TIME_NS = 100
const PIPES = { Vector: 'op', Cube: 'op', 'MTE-GM': 'B', 'MTE-UB': 'B', 'MTE-L1': 'B' }

/** Over 100 ns, percentages are nanoseconds. */
function pipe(name: string, utilisation: number, timeRatio: number) {
  const loads = [{ name: 'work', unit: PIPES[name], amount: 1, idealNs: utilisation }]
  const facts = { name, pipe: name, coreKind: 'ai', cores: 1, activeNs: timeRatio, loads }
  return componentOf({ ...facts, isMatrixUnit: name === 'Cube' }, TIME_NS)
}

const judged = (components, thresholds?) =>
  rooflineOfWorkload({ timeNs: TIME_NS, components, notes: [] }, thresholds)

function usageOf(
  ...pipes: [pipe: string, activeNs: number, resources: [unit: string, amount: number, peakPerNs: number][]][]
) {
  return {
    links: [],
    pipes: pipes.map(([pipe, activeNs, resources]) => ({
      core: 'core 0',
      coreKind: 'ai',
      pipe,
      activeNs,
      waitNs: {},
      resources: resources.map(([unit, amount, peakPerNs], at) => ({
        name: `r${at}`,
        unit,
        amount,
        peakPerNs,
        activeNs: 0,
        instructions: 1,
      })),
    })),
  }
}

describe('the verdict', () => {
  // The top utilisation and time ratio of each case in Zhou et al., ASPLOS 2025, section 5.
  it.each([
    [
      'Add_ReLU',
      [pipe('MTE-UB', 38.42, 50), pipe('MTE-GM', 30, 58.68), pipe('Vector', 9, 20)],
      'insufficient-parallelism',
      'MTE-GM',
    ],
    ['+ RSD', [pipe('MTE-UB', 66.24, 85.14), pipe('Vector', 15, 30)], 'mte-bound', 'MTE-UB'],
    ['Depthwise', [pipe('MTE-GM', 35.45, 46.66), pipe('Cube', 5, 9)], 'insufficient-parallelism', 'MTE-GM'],
    [
      '+ AIS',
      [pipe('MTE-GM', 42.72, 56), pipe('MTE-L1', 30, 71.69), pipe('Cube', 5, 9)],
      'insufficient-parallelism',
      'MTE-L1',
    ],
    ['+ RUS', [pipe('MTE-GM', 60.35, 77.69), pipe('Cube', 5, 9)], 'insufficient-parallelism', 'MTE-GM'],
    ['+ PP', [pipe('MTE-GM', 71.56, 94.18), pipe('Cube', 5, 9)], 'inefficient-mte', 'MTE-GM'],
    ['+ ITG', [pipe('MTE-GM', 93.54, 95), pipe('Cube', 5, 9)], 'mte-bound', 'MTE-GM'],
    ['AvgPool', [pipe('Vector', 13.54, 83.98), pipe('MTE-GM', 10, 12)], 'inefficient-compute', 'Vector'],
  ])('of %s is the published one', (_, components, verdict, component) => {
    expect(judged(components)).toMatchObject({ verdict, component })
  })

  it('is Compute Bound at the threshold itself', () => {
    expect(judged([pipe('Cube', 80, 85), pipe('MTE-GM', 50, 90)])).toMatchObject({
      verdict: 'compute-bound',
      component: 'Cube',
    })
  })

  it('follows the thresholds that are set, and keeps the defaults of the rest', () => {
    const components = [pipe('MTE-GM', 71.56, 94.18), pipe('Cube', 5, 9)]
    expect(judged(components, { matrixUtilisation: 0.7 }).verdict).toBe('mte-bound')
    expect(judged(components, { timeRatio: 0.95, matrixUtilisation: undefined }).verdict).toBe(
      'insufficient-parallelism',
    )
  })

  it('is missing where nothing works', () => {
    expect(judged([])).toBeUndefined()
  })
})

describe('a component', () => {
  it('that moves A and then half as much of B, without rest, is fully used', () => {
    const [mte] = simulatedWorkload(
      usageOf([
        'MTE',
        30,
        [
          ['B', 2000, 100],
          ['B', 1000, 100],
        ],
      ]),
      30,
    ).components
    expect(mte).toMatchObject({ role: 'transfer', utilisation: 1, efficiency: 1, timeRatio: 1 })
  })

  it('with equal counts of FP16 and INT8 has 2/3 of the INT8 peak for its ceiling', () => {
    const [cube] = simulatedWorkload(
      usageOf([
        'Cube',
        30,
        [
          ['op', 6000, 300],
          ['op', 6000, 600],
        ],
      ]),
      60,
    ).components
    expect(cube.ceilingPerNs).toBeCloseTo((2 / 3) * 600)
    expect(cube.utilisation).toBeCloseTo(0.5)
  })
})

describe('the chart', () => {
  it('puts a point as far under its roof as its utilisation says', () => {
    const usage = usageOf(['V', 50, [['op', 4000, 100]]], ['MTE', 90, [['B', 700, 10]]])
    const [point] = rooflineOfWorkload(simulatedWorkload(usage, 100)).points
    expect(point).toMatchObject({
      opsPerByte: 4000 / 700,
      opsPerNs: 40,
      ceilingOpsPerNs: 100,
      ceilingBytesPerNs: 10,
    })
    expect(point.opsPerNs / (point.opsPerByte * point.ceilingBytesPerNs)).toBeCloseTo(point.utilisation)
  })

  it('pairs the pipe from L1 with the cube alone', () => {
    const { points } = rooflineOf(
      asOpenRun(profileRun({ kernel: 'ascend/conv2d-relu', params: { images: 8 } })),
    )
    expect(points.map(({ compute, transfer }) => `${compute} ${transfer}`).sort()).toEqual([
      'M MTE1',
      'M MTE2',
      'M MTE3',
      'V MTE2',
      'V MTE3',
    ])
  })

  it('holds loads that miss the cache against the rate of a miss', () => {
    const overrides = { clockMHz: 1000, 'cache.missBytesPerCycle': 10 }
    const run = profileRun({ kernel: 'ascend/add', params: { n: 500_000, cores: 1 }, overrides })
    expect(run.summary.verdict).toBe('mte-bound')
    expect(rooflineOf(asOpenRun(run)).points[0].ceilingBytesPerNs).toBeCloseTo(10)
  })

  it('names the shared link where many cores fill it and none fills its own port', () => {
    const run = profileRun({
      kernel: 'ascend/add',
      params: { n: 4_000_000 },
      overrides: { 'links.hbm.bytesPerNs': 100 },
    })
    const roofline = rooflineOf(asOpenRun(run))
    expect(roofline).toMatchObject({ verdict: 'mte-bound', component: 'MTE2' })
    expect(roofline.points[0].ceilingBytesPerNs).toBeCloseTo(100, -1)
    expect(run.summary.upgrades[0].component).toBe('hbm')
    // 16 MB at 200 GB/s rather than 100.
    expect(run.summary.upgrades[0].gainUs).toBeCloseTo(80, -1)
  })
})

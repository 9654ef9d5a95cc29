import { describe, expect, it } from 'vitest'
import { experimentOf, profileRun } from '../../support/kernels'

/** The variants in order, and the remedy that the second one applies first. */
const LADDERS = {
  'add-relu': [['baseline', 'rsd', 'mrt'], 'RSD'],
  depthwise: [['baseline', 'ais', 'rus', 'pp', 'itg'], 'AIS'],
  avgpool: [['baseline', 'aip'], 'AIP'],
  mul: [['baseline', 'rsd'], 'RSD'],
  'conv2d-relu': [['baseline', 'mrt-rsd'], 'MRT'],
  'fully-connected': [['baseline', 'itg'], 'ITG'],
  'matmul-add': [['baseline', 'op'], 'OP'],
  gelu: [['baseline', 'ea'], 'EA'],
} as const

const summaries = new Map()
function summaryOf(name: string, variant: string) {
  const key = `${name} ${variant}`
  if (!summaries.has(key)) summaries.set(key, profileRun({ kernel: `ascend/${name}`, variant }).summary)
  return summaries.get(key)
}
const timeUs = (name: string, variant: string) =>
  experimentOf({ kernel: `ascend/${name}`, variant }).simulate().timeNs / 1000

describe.each(Object.entries(LADDERS))('ascend/%s', (name, [variants, firstRemedy]) => {
  it.each(variants)('%s passes its check with no hazard', (variant) => {
    const { check, hazards } = profileRun({ kernel: `ascend/${name}`, variant, check: true }).summary
    expect(hazards).toEqual([])
    expect(check.passed).toBe(true)
  })

  it('gets at least 3% faster with each step', () => {
    const times = variants.map((variant) => timeUs(name, variant))
    times.slice(1).forEach((time, at) => expect(time).toBeLessThan(0.97 * times[at]))
  })

  it(`is advised ${firstRemedy} among the top three, with the gain of the next variant`, () => {
    const { findings, simulatedUs } = summaryOf(name, 'baseline')
    const finding = findings.slice(0, 3).find(({ rule }) => rule === firstRemedy)
    const gainUs = simulatedUs - timeUs(name, variants[1])
    expect(finding.basis).toBe(['OP', 'EA'].includes(firstRemedy) ? 'bound' : 'simulated')
    if (finding.basis === 'bound') expect(finding.gainUs).toBeGreaterThanOrEqual(gainUs)
    else expect(Math.abs(finding.gainUs / gainUs - 1)).toBeLessThan(0.2)
  })
})

it.each([
  ['add-relu', 'baseline', 'insufficient-parallelism', undefined],
  ['add-relu', 'mrt', 'mte-bound', 'UB→GM'],
  ['depthwise', 'baseline', 'insufficient-parallelism', undefined],
  ['depthwise', 'pp', 'inefficient-mte', 'GM→L1'],
  ['depthwise', 'itg', 'mte-bound', 'GM→L1'],
  ['avgpool', 'baseline', 'inefficient-compute', 'Add fp16'],
])('%s %s has the published verdict', (name, variant, verdict, load) => {
  expect(summaryOf(name, variant)).toMatchObject({ verdict, bottleneck: load ? { load } : {} })
})

it.each([
  ['add-relu', 'rsd', 'mrt'],
  ['depthwise', 'ais', 'rus'],
  ['depthwise', 'rus', 'pp'],
  ['depthwise', 'pp', 'itg'],
])('%s %s is told the gain of %s', (name, variant, next) => {
  const { findings, simulatedUs } = summaryOf(name, variant)
  const { gainUs } = findings.find(({ rule }) => rule === next.toUpperCase())
  expect(Math.abs(gainUs / (simulatedUs - timeUs(name, next)) - 1)).toBeLessThan(0.2)
})

import { beforeAll, describe, expect, it } from 'vitest'
import { commandLine } from '../support/cli'

describe('pipescope diagnose', () => {
  const cli = commandLine()
  let profiled
  beforeAll(() => {
    profiled = cli.json('profile', 'ascend/add-relu', '--variant', 'baseline', '--set', 'rows=192')
  })

  it('agrees with the verdict and the ranked findings that profile gives', () => {
    const gains = profiled.findings.map(({ gainUs }) => gainUs)
    expect(gains).toEqual(gains.toSorted((a, b) => b - a))
    expect(profiled.findings.map(({ rule }) => rule)).toContain('RSD')
    expect(cli.json('diagnose', profiled.run)).toMatchObject({
      verdict: 'insufficient-parallelism',
      findings: profiled.findings,
    })
  })

  it('prints the verdict, the advice with its line, the critical path and the source', () => {
    expect(cli.run('diagnose', profiled.run).stdout).toMatch(
      /^Insufficient Parallelism.*RSD .*simulated\n +add-relu\.ts:\d+.*critical path.*k\.DataCopy/s,
    )
  })

  it('takes thresholds, and refuses one that is no fraction', () => {
    expect(cli.json('diagnose', profiled.run, '--vector-utilisation', '0.2').verdict).toBe('mte-bound')
    expect(cli.refusal('diagnose', profiled.run, '--time-ratio', '80')).toMatch(/timeRatio/)
  })

  it('refuses options that are for captures', () => {
    expect(cli.refusal('diagnose', profiled.run, '--task', '0')).toMatch(/no table of operators/)
    expect(cli.refusal('diagnose', profiled.run, '--chip', 'ascend-310')).toMatch(/was simulated on/)
  })
})

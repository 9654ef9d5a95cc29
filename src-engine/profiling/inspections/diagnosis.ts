import { advise, type Finding } from '../../analysis/advice/advise'
import { upgrades, type Upgrade } from '../../analysis/advice/upgrades'
import { WhatIf } from '../../analysis/advice/what-if'
import { lineCosts } from '../../analysis/costs/line-costs'
import { rooflineOf } from '../../analysis/roofline/roofline'
import type { Judgement, Verdict } from '../../analysis/roofline/verdict'
import { asOpenRun } from '../../run/run'
import type { Inspection } from '../profile'

declare module '../../run/run' {
  interface RunSummary {
    /** At the default thresholds. */
    verdict?: Verdict
    bottleneck?: Omit<Judgement, 'verdict'>
    findings?: Finding[]
    upgrades?: Upgrade[]
  }
}

const diagnose: Inspection = (profiled) => {
  const { run, experiment, simulation } = profiled
  const roofline = rooflineOf(asOpenRun(run))
  if (!roofline) {
    const reason = 'No pipe does any work.'
    Object.assign(run.summary, {
      verdict: 'insufficient-parallelism',
      bottleneck: { component: '', reason },
      findings: [],
    })
    return
  }
  const { verdict, component, load, reason, components } = roofline
  const isQueued = experiment.program.issueModel === 'queued'
  const whatIf = isQueued ? WhatIf.of(experiment, simulation.timeNs) : undefined
  if (isQueued && !whatIf)
    run.summary.warnings.push(
      'No remedies were tried, because the loops of this kernel are too long to sample. Write them with range().',
    )
  const bottleneck = components.find(({ name }) => name === component)!
  const found = { ...profiled, roofline, bottleneck, lines: lineCosts(asOpenRun(run)), whatIf }
  run.summary.verdict = verdict
  run.summary.bottleneck = { component, load, reason }
  run.summary.findings = advise(found)
  run.summary.upgrades = whatIf && upgrades({ ...found, whatIf })
}

export default diagnose

import { basename } from 'node:path'
import type { Finding } from '@engine/analysis/advice/advise'
import type { CaptureDiagnosis } from '@engine/analysis/roofline/measured/capture'
import type { Roofline } from '@engine/analysis/roofline/roofline'
import { VERDICTS } from '@engine/analysis/roofline/verdict'
import { percent, timeText } from '@engine/analysis/wording'
import type { RunSummary } from '@engine/run/run'
import { CAUSES } from '@engine/run/steps'
import type { ResultOf } from '../workbench/api'
import { sections, table } from './text'

const LISTED_ROWS = 12
const CELL_LETTERS = 60

function describeFinding(
  { rule, title, basis, gainUs, places, evidence, advice }: Finding,
  durationUs: number,
): string {
  const gain = `${timeText(gainUs * 1000)} (${percent(gainUs / durationUs)})`
  const lines = places.map(({ file, line }) => `${basename(file)}:${line}`).join(', ')
  return [
    `${rule}  ${title}: ${basis === 'bound' ? `at most ${gain}` : `saves ${gain}, simulated`}`,
    lines,
    evidence,
    advice,
  ]
    .filter(Boolean)
    .join('\n    ')
}

export function describeFindings({ findings = [], upgrades = [], durationUs }: RunSummary): string {
  return sections(
    findings.map((finding) => describeFinding(finding, durationUs)).join('\n'),
    upgrades.length > 0 &&
      table(
        ['if faster', 'times', 'saves us'],
        upgrades.map(({ component, factor, gainUs }) => [component, factor, gainUs]),
      ),
  )
}

export function describeRoofline({ verdict, reason, components, remedies, notes }: Roofline): string {
  return sections(
    `${VERDICTS[verdict]}. ${reason} Usual remedies: ${remedies.join(', ')}.`,
    table(
      ['component', 'utilisation %', 'efficiency %', 'busy %', 'mostly'],
      components.map(({ name, utilisation, efficiency, timeRatio, loads, role }) => [
        name,
        ...[utilisation, efficiency, timeRatio].map((fraction) => fraction * 100),
        role === 'link' ? 'shared link' : loads[0]?.name,
      ]),
    ),
    notes.join('\n'),
  )
}

export function describeCosts({ criticalPath, stalls, lines, sources }: ResultOf<'getCosts'>): string {
  const causes = CAUSES.filter((cause) => stalls.some(({ stallNs }) => cause in stallNs))
  const us = (...times: (number | undefined)[]): number[] => times.map((ns = 0) => ns / 1000)
  const costliest = lines
    .toSorted((a, b) => b.criticalNs - a.criticalNs || b.busyNs - a.busyNs)
    .slice(0, LISTED_ROWS)
  const texts = new Map(sources.map(({ path, text }) => [path, text.split('\n')]))
  return sections(
    table(
      ['critical path', 'us'],
      criticalPath.shares.map(({ kind, name, ns }) => [`${kind} ${name}`, ns / 1000]),
    ),
    table(
      ['us per core', 'work', ...causes, 'idle'],
      stalls.map(({ name, workNs, stallNs, idleNs }) => [
        name,
        ...us(workNs, ...causes.map((cause) => stallNs[cause]), idleNs),
      ]),
    ),
    table(
      ['line', 'pipe', 'critical us', 'busy us', 'stalled us', ''],
      costliest.map(({ file, line, pipe, criticalNs, busyNs, stallNs }) => [
        `${basename(file)}:${line}`,
        pipe,
        ...us(criticalNs, busyNs, stallNs),
        texts.get(file)![line - 1].trim().slice(0, CELL_LETTERS),
      ]),
    ),
  )
}

export function describeCapture({ byVerdict, operators, notes }: CaptureDiagnosis): string {
  return sections(
    table(
      ['verdict', 'calls', 'us'],
      byVerdict.map(({ verdict, calls, totalUs }) => [verdict, calls, totalUs]),
    ),
    operators.length > 0 &&
      table(
        ['fix first', 'task', 'calls', 'us', 'headroom us', 'verdict', 'pipe', 'remedies', 'shapes'],
        operators
          .slice(0, LISTED_ROWS)
          .map(({ type, task, calls, totalUs, headroomUs, verdict, component, remedies, shapes }) => [
            type,
            task,
            calls,
            totalUs,
            headroomUs,
            verdict,
            component,
            remedies.join(' '),
            shapes.length > CELL_LETTERS ? `${shapes.slice(0, CELL_LETTERS)}…` : shapes,
          ]),
      ),
    notes.join('\n'),
  )
}

import { basename } from 'node:path'
import type { Finding } from '@engine/analysis/advice/advise'
import { percent, timeText } from '@engine/analysis/wording'
import type { RunSummary } from '@engine/run/run'
import { sections, table } from './text'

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

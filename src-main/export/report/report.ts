import { diffRuns } from '@engine/analysis/diff/diff'
import type { ExportedRun } from '../exported-run'
import { Markup, markup, paragraphs, section, table, type Content } from './markup'
import { LISTED_ROWS, runReport } from './run-report'

const STYLE = new Markup(`
:root { color-scheme: light dark; --muted: light-dark(#59636e, #9aa4b0); --border: light-dark(#d8dde3, #39404a) }
body { max-width: 1060px; margin: 24px auto; padding: 0 16px; font: 14px/1.45 system-ui, sans-serif; overflow-wrap: break-word }
h1 { font-size: 22px }
h2 { margin-top: 32px; padding-top: 12px; border-top: 2px solid var(--border); font-size: 18px }
h3 { margin: 20px 0 6px; font-size: 14px }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 2px 20px }
dd { margin: 0; white-space: pre-wrap }
dt, th, .muted { color: var(--muted); font-weight: normal }
table { border-collapse: collapse }
td, th { max-width: 560px; padding: 3px 16px 3px 0; border-bottom: 1px solid var(--border); text-align: left; vertical-align: top }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap }
text { fill: var(--muted); font-size: 11px }
pre { overflow-x: auto; font-size: 12px }
`)

function comparison(baseline: ExportedRun, other: ExportedRun): Content {
  const diff = diffRuns(baseline, other, { maxRows: LISTED_ROWS })
  const settings = diff.settings.map(({ name, baseline, value }) => [
    name,
    String(baseline ?? '–'),
    String(value ?? '–'),
  ])
  return [
    markup`<h2>${other.summary.name}, against ${baseline.summary.name}</h2>`,
    table(
      ['Baseline (µs)', 'This run (µs)', 'Change (µs)', 'Change (%)'],
      [[diff.baselineUs, diff.us, diff.deltaUs, diff.deltaPercent]],
    ),
    paragraphs(diff.account),
    section('Caveats', paragraphs(diff.caveats)),
    section('Settings', table(['Setting', 'Baseline', 'This run'], settings)),
    Array.from(
      Map.groupBy(diff.rows, ({ kind }) => kind),
      ([kind, rows]) =>
        section(
          `By ${kind}`,
          table(
            ['Name', 'Baseline (µs)', 'This run (µs)', 'Change (µs)', ''],
            rows.map(({ name, baselineUs, us, deltaUs, detail }) => [name, baselineUs, us, deltaUs, detail]),
          ),
        ),
    ),
  ]
}

/** One page that runs no script and loads nothing. Runs after the first are compared with it. */
export function reportPage(runs: ExportedRun[]): string {
  const [baseline, ...others] = runs
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>${runs.map(({ summary }) => summary.name).join(' vs ')}</title>
<style>${STYLE}</style>
<h1>Pipescope report</h1>
${others.map((other) => comparison(baseline, other))}${runs.map(runReport)}
</html>
`.html
}

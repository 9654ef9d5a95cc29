import { pipeStalls } from '@engine/analysis/costs/stalls'
import { sliceTotals } from '@engine/analysis/diff/lanes'
import { VERDICTS } from '@engine/analysis/roofline/verdict'
import { countText } from '@engine/analysis/wording'
import { sum } from '@engine/arithmetic'
import type { RunSummary } from '@engine/run/run'
import { taskText, type Tasks } from '@engine/run/tasks'
import type { ExportedRun } from '../exported-run'
import { facts, markup, paragraphs, section, table, type Content } from './markup'
import { timelinePicture } from './timeline-picture'

export const LISTED_ROWS = 20

const usText = (us?: number): Content => us !== undefined && `${us.toFixed(3)} µs`

function overview({ summary, tags, note }: ExportedRun): Content {
  const { origin, chip, chipInferred, params = {}, verdict, check } = summary
  return facts({
    Origin: summary.extrapolated ? `${origin}, extrapolated` : origin,
    Chip: chip && chipInferred ? `${chip} (inferred)` : chip,
    Kernel: summary.kernel,
    Variant: summary.variant,
    Parameters: Object.entries(params).map(([name, value]) => `${name}=${value} `),
    Duration: usText(summary.durationUs),
    Predicted: usText(summary.predictedUs),
    Operators: origin === 'measured' &&
      summary.tasks > 0 && [countText(summary.tasks), ', taking ', usText(summary.taskUs)],
    Slices: countText(summary.slices),
    Verdict: verdict && VERDICTS[verdict],
    Trust: summary.trust?.label,
    Values: check && (check.passed ? 'The check passed' : 'The check FAILED'),
    Tags: tags.join(', '),
    Note: note,
  })
}

function advice({ findings = [] }: RunSummary): Content {
  return table(
    ['Rule', 'Saves (µs)', 'Change', 'Where'],
    findings.map(({ rule, gainUs, basis, title, evidence, advice, places }) => [
      rule,
      gainUs,
      markup`<b>${title}</b> (${basis === 'bound' ? 'upper bound' : 'simulated'})<br>${evidence} ${advice}`,
      places.map(({ file, line }) => markup`${file}:${line}<br>`),
    ]),
  )
}

function costliest(subject: string, totals: Iterable<{ name: string; calls?: number; us: number }>): Content {
  const rows = [...totals].sort((a, b) => b.us - a.us).slice(0, LISTED_ROWS)
  return table(
    [subject, 'Calls', 'Time (µs)'],
    rows.map(({ name, calls, us }) => [name, calls, us]),
  )
}

function operatorTypes(tasks: Tasks): Content {
  const byType = Map.groupBy(
    tasks.durNs,
    (_, task) => taskText(tasks, 'type', task) || taskText(tasks, 'name', task),
  )
  return costliest(
    'Type',
    Array.from(byType, ([name, times]) => ({ name, calls: times.length, us: sum(times) / 1000 })),
  )
}

export function runReport(run: ExportedRun): Content {
  const { summary } = run
  const { warnings, repairs, hazards = [], gap = [] } = summary
  const [timeline, tasks, usage, sources = []] = [
    run.part('timeline'),
    run.part('tasks'),
    run.part('usage'),
    run.part('sources'),
  ]
  const pipes = (usage ? pipeStalls(usage, summary.durationUs * 1000) : []).map(
    ({ name, workNs, stallNs, idleNs }) => [
      name,
      ...[workNs, sum(Object.values(stallNs)), idleNs].map((ns) => ns / 1000),
    ],
  )
  const steps = (run.part('stepTimes') ?? [])
    .slice(0, LISTED_ROWS)
    .map((one) => [`${one.step} ${one.subject ?? ''}`, one.computeUs, one.exposedCommunicationUs, one.idleUs])
  const files = sources.filter(({ text }) => text.trim() !== '')
  return [
    markup`<h2>${summary.name}</h2>`,
    overview(run),
    section(
      'Warnings',
      paragraphs([
        ...warnings,
        ...repairs.map(({ kind, count, message }) => `${count} × ${kind}: ${message}`),
      ]),
    ),
    section(
      'Hazards',
      paragraphs(hazards.map(({ kind, count, message }) => `${count} × ${kind}: ${message}`)),
    ),
    section('Timeline', timeline && timelinePicture(timeline)),
    section('Advice', advice(summary)),
    section(
      'Pipes, as the mean over cores',
      table(['Pipe', 'Work (µs)', 'Stalled (µs)', 'Idle (µs)'], pipes),
    ),
    section(
      'From predicted to simulated time',
      table(
        ['Cause', 'Time (µs)', ''],
        gap.map(({ cause, us, description }) => [cause, us, description]),
      ),
    ),
    section('First steps', table(['Step', 'Compute (µs)', 'Exposed communication (µs)', 'Idle (µs)'], steps)),
    tasks
      ? section('Costliest operators', operatorTypes(tasks))
      : section(
          'Costliest slices, by their own time',
          !usage && timeline && costliest('Name', sliceTotals(timeline).values()),
        ),
    section(
      'Source',
      files.length > 0 &&
        files.map(
          ({ path, text }) => markup`<details><summary>${path}</summary><pre>${text}</pre></details>`,
        ),
    ),
  ]
}

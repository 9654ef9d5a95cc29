import type { RunDiff } from '@engine/analysis/diff/diff'
import { byLargestChange, NEGLIGIBLE_US, type DiffRow } from '@engine/analysis/diff/rows'
import { parseNumber, type CommandGroup } from '../command'
import { sections, table } from '../text'

const SHOWN_ROWS = 10
const DETAIL_LENGTH = 60

interface DiffFlags {
  failOver?: number
  operator?: string
  elapsed?: boolean
  all?: boolean
}

const percentOf = ({ deltaPercent }: RunDiff): string =>
  deltaPercent === null ? 'up from nothing' : `${deltaPercent > 0 ? '+' : ''}${deltaPercent.toFixed(2)}%`

function noteOf({ status, exceedsSpread }: DiffRow): string {
  if (status !== 'changed') return status
  return exceedsSpread === undefined ? '' : exceedsSpread ? 'beyond spread' : 'within spread'
}

function rowTable(rows: DiffRow[], all = false): string {
  const kept = new Set(all ? rows : byLargestChange(rows).slice(0, SHOWN_ROWS))
  const cells = rows
    .filter((row) => kept.has(row))
    .map((row) => [
      row.name,
      row.baselineUs,
      row.us,
      row.deltaUs,
      noteOf(row),
      row.detail?.slice(0, DETAIL_LENGTH),
    ])
  const more =
    rows.length > kept.size ? `\n${rows.length - kept.size} smaller changes; --all shows them.` : ''
  return table([rows[0].kind, 'baseline us', 'us', 'change us', '', ''], cells) + more
}

function describeDiff(diff: RunDiff, all?: boolean): string {
  const settings = diff.settings.map(({ name, baseline, value }) => [
    name,
    String(baseline ?? '-'),
    String(value ?? '-'),
  ])
  return sections(
    [`${diff.run}  ${diff.name}: ${percentOf(diff)}`, ...diff.account].join('\n'),
    settings.length > 0 && table(['setting', 'baseline', diff.run], settings),
    ...[...Map.groupBy(diff.rows, ({ kind }) => kind).values()].map((rows) => rowTable(rows, all)),
  )
}

const addDiffCommand: CommandGroup = (program, session) => {
  program
    .command('diff <baseline> <runs...>')
    .description('compare runs with a baseline, and say where the time went')
    .option('--fail-over <percent>', 'exit with 1 if a run is slower by more than this', (text) =>
      parseNumber(text.replace(/%$/, '')),
    )
    .option(
      '--operator <words>',
      'of captures, only the operators whose name, type or shapes hold these words',
    )
    .option('--elapsed', 'compare captures from start to end, not by the time of their operators')
    .option('--all', 'print every row')
    .action(async (first: string, others: string[], { failOver, operator, elapsed, all }: DiffFlags) => {
      const { baseline, diffs } = await session.call('diffRuns', {
        runs: [first, ...others],
        operator,
        elapsed,
      })
      new Set(diffs.flatMap(({ caveats }) => caveats)).forEach((caveat) => session.warn(caveat))
      const [nearest, ...further] = diffs
      session.print({ baseline, ...nearest, further }, () =>
        sections(
          `Baseline: ${baseline.run}  ${baseline.name}`,
          ...diffs.map((diff) => describeDiff(diff, all)),
        ),
      )
      if (failOver === undefined) return
      for (const diff of diffs) {
        if (diff.deltaUs > (diff.baselineUs * failOver) / 100 + NEGLIGIBLE_US)
          session.fail(
            `${diff.run} is ${percentOf(diff)} against ${baseline.run}, over the limit of ${failOver}%.`,
          )
      }
    })
}

export default addDiffCommand

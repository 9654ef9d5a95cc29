import { sum } from '../../arithmetic'
import type { OpenRun } from '../../run/run'
import { timeText } from '../wording'
import type { Measure, RunDiff } from './diff'
import type { Both } from './keys'
import { byLargestChange, NEGLIGIBLE_US, type DiffRow, type RowKind } from './rows'

type Times = Pick<RunDiff, 'measure' | 'baselineUs' | 'us' | 'deltaUs'>

/** A change is worth a mention from this share of the largest one. */
const NOTABLE = 0.1
const MENTIONS = 3
const SUBJECTS: Record<Measure, string> = {
  kernel: 'The kernel takes',
  operators: 'The operators take',
  elapsed: 'From start to end it takes',
}

const list = new Intl.ListFormat('en-GB')

const time = (us: number): string => timeText(Math.abs(us) * 1000)
const signed = (us: number): string => `${us < 0 ? '-' : '+'}${time(us)}`
const moreOrLess = (us: number): string =>
  Math.abs(us) < NEGLIGIBLE_US ? 'as long as before' : `${time(us)} ${us < 0 ? 'less' : 'more'}`
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

function headline({ measure, baselineUs, us, deltaUs }: Times): string {
  if (Math.abs(deltaUs) < NEGLIGIBLE_US)
    return `${SUBJECTS[measure]} ${time(us)}, the same as in the baseline.`
  return `${SUBJECTS[measure]} ${time(us)} instead of ${time(baselineUs)}: ${moreOrLess(deltaUs)}.`
}

function largest(
  opening: string,
  rows: DiffRow[],
  label = (row: DiffRow): string => row.name,
): string | false {
  const changed = byLargestChange(rows.filter(({ status }) => status !== 'same')).slice(0, MENTIONS)
  const notable = changed.filter(({ deltaUs }) => Math.abs(deltaUs) >= NOTABLE * Math.abs(changed[0].deltaUs))
  return (
    notable.length > 0 &&
    `${opening} ${list.format(notable.map((row) => `${label(row)} (${signed(row.deltaUs)})`))}.`
  )
}

/** The busiest pipe either works or stands idle, so the two changes add up to the whole. */
function busiestPipe(pipes: DiffRow[], { deltaUs, measure }: Times): string | false {
  if (pipes.length === 0 || measure !== 'kernel' || Math.abs(deltaUs) < NEGLIGIBLE_US) return false
  const before = pipes.reduce((most, row) => (row.baselineUs > most.baselineUs ? row : most))
  const after = pipes.reduce((most, row) => (row.us > most.us ? row : most))
  const shift = after === before ? '' : ` The busiest is now ${after.name}.`
  return `The baseline's busiest pipe, ${before.name}, is busy ${moreOrLess(before.deltaUs)} and idle ${moreOrLess(deltaUs - before.deltaUs)}.${shift}`
}

function operatorSentences(rows: DiffRow[]): (string | false)[] {
  if (rows.length === 0) return []
  const lone = (['added', 'removed'] as const).flatMap((status) => {
    const these = rows.filter((row) => row.status === status)
    const calls = sum(these.map((row) => row.calls! + row.baselineCalls!))
    return calls > 0
      ? `${counted(calls, 'call')} ${status} (${signed(sum(these.map((row) => row.deltaUs)))})`
      : []
  })
  const repeated = rows.filter(({ exceedsSpread }) => exceedsSpread !== undefined)
  const beyond = repeated.filter(({ exceedsSpread }) => exceedsSpread)
  const label = ({ name, status, exceedsSpread }: DiffRow): string =>
    status !== 'changed'
      ? `the ${status} ${name}`
      : exceedsSpread === false
        ? `${name}, within its spread`
        : name
  return [
    largest('The change is largest in', rows, label),
    lone.length > 0 ? `There are ${list.format(lone)}.` : 'Every operator has its counterpart.',
    repeated.length > 0 &&
      `Of ${counted(repeated.length, 'operator')} with repeated calls, ${beyond.length || 'none'} changed by more than the spread${beyond.length > 0 ? ` (${signed(sum(beyond.map((row) => row.deltaUs)))} in all)` : ''}.`,
  ]
}

/** Where the time went, for someone who reads nothing else. */
export function accountOf([baseline, other]: Both<OpenRun>, times: Times, rows: DiffRow[]): string[] {
  const of = (kind: RowKind): DiffRow[] => rows.filter((row) => row.kind === kind)
  const elapsed = { baselineUs: baseline.summary.durationUs, us: other.summary.durationUs }
  const isSpread = times.measure === 'operators' && Math.abs(elapsed.us - times.us) > NEGLIGIBLE_US
  return [
    headline(times),
    isSpread && headline({ measure: 'elapsed', ...elapsed, deltaUs: elapsed.us - elapsed.baselineUs }),
    ...operatorSentences(of('operator')),
    busiestPipe(of('pipe'), times),
    largest('On the critical path the change is largest in', of('path')) ||
      largest('Stalls change most for', of('stall'), ({ name, detail }) => `${name} on ${detail}`),
    largest('Busy time changes most at', of('line'), ({ name, status }) =>
      status === 'changed' ? name : `the ${status} ${name}`,
    ),
    largest('The change is largest in', of('slice')),
  ].filter((sentence) => sentence !== false)
}

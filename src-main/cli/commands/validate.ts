import type { Validation } from '@engine/tuning/accuracy/validate'
import { builtInStudyIds, recordErrors } from '../../catalog/studies'
import type { CommandGroup } from '../command'
import { sections, table } from '../text'

const tenths = (percent: number | undefined): number | undefined => percent && Math.round(percent * 10) / 10

function rowTable({ title, rows }: Validation): string {
  return table(
    [title, 'measured us', 'model us', 'error %', 'roofline us', ''],
    rows.map((row) => [
      row.name,
      row.measuredUs,
      row.modelUs,
      tenths(row.errorPercent),
      row.rooflineUs,
      row.fitted ? 'fitted' : 'held out',
    ]),
  )
}

function studyTable(studies: Validation[]): string {
  return table(
    [
      'study',
      'rows',
      'median %',
      'p90 %',
      'worst %',
      'total %',
      'held out',
      'median %',
      'p90 %',
      'roofline median %',
    ],
    studies.map(({ id, all, heldOut, roofline, totalPercent }) => [
      id,
      all.rows,
      ...[all.median, all.p90, all.worst, totalPercent].map(tenths),
      heldOut?.rows ?? 0,
      ...[heldOut?.median, heldOut?.p90, roofline.median].map(tenths),
    ]),
  )
}

const addValidateCommand: CommandGroup = (program, session) => {
  program
    .command('validate [study-or-file...]')
    .description('simulate the published measurements, and fail if an error is over its limit')
    .option('--rows', 'print every row')
    .option('--record', "keep the built-in studies' errors for the trust label of runs")
    .action(async (named: string[], options: { rows?: boolean; record?: boolean }) => {
      const builtIn = builtInStudyIds()
      const names = named.length > 0 ? named : builtIn
      const studies = await Promise.all(names.map((study) => session.call('validate', { study })))
      if (options.record) studies.filter((_, at) => builtIn.includes(names[at])).forEach(recordErrors)
      const breaches = studies.flatMap((study) => study.breaches)
      session.print({ passed: breaches.length === 0, studies }, () =>
        sections(...(options.rows ? studies.map(rowTable) : []), studyTable(studies)),
      )
      breaches.forEach(session.fail)
    })
}

export default addValidateCommand

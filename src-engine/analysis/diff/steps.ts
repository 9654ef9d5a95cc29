import type { OpenRun } from '../../run/run'
import type { SourceFile } from '../../run/steps'
import { criticalPath, type CriticalPath } from '../costs/critical-path'
import { lineCosts } from '../costs/line-costs'
import { align, pairMoved, UNMATCHED } from './align'
import { keysOf, mapBoth, type Both } from './keys'
import { joinTotals, type DiffRow, type Totals } from './rows'

const linesOf = ({ text }: SourceFile): string[] => text.split('\n').map((line) => line.trim())
/** An edited line is still the same line if it makes the same call. */
const firstCallOf = (line: string): string => /([\w$]+)\(/.exec(line)?.[1] ?? line

/** Follows each line of the baseline to the other run's `file:line`, through edits and moves. */
function followLines([before, after]: Both<SourceFile[]>): Map<string, string> {
  const followed = new Map<string, string>()
  before.forEach((file, index) => {
    const successor = index === 0 ? after[0] : after.find(({ path }) => path === file.path)
    if (!successor) return
    const lines = mapBoth([file, successor], linesOf)
    const alignment = align(keysOf(lines), keysOf(mapBoth(lines, (side) => side.map(firstCallOf))))
    pairMoved(alignment, keysOf(lines))
    alignment.ofBaseline.forEach((partner, at) => {
      if (partner !== UNMATCHED) followed.set(`${file.path}:${at + 1}`, `${successor.path}:${partner + 1}`)
    })
  })
  return followed
}

function lineTotals(run: OpenRun, path: CriticalPath, keyOf: (place: string) => string): Totals {
  const texts = new Map(run.part('sources')?.map((file) => [file.path, linesOf(file)]))
  return new Map(
    lineCosts(run, path).map(({ file, line, pipe, busyNs, stallNs, slice }) => [
      keyOf(`${file}:${line}`),
      {
        name: `${file.replace(/^.*[\\/]/, '')}:${line}`,
        detail: texts.get(file)?.[line - 1],
        colorKey: pipe,
        us: busyNs / 1000,
        stallUs: stallNs / 1000,
        slice,
      },
    ]),
  )
}

function pathTotals({ shares }: CriticalPath): Totals {
  return new Map(
    shares.map(({ kind, name, ns }) => {
      const label = kind === 'work' ? `work on ${name}` : `${name === 'none' ? 'other' : name} delay`
      return [label, { name: label, colorKey: kind === 'work' ? name : undefined, us: ns / 1000 }]
    }),
  )
}

/** The timeline of a very long run holds only its start. */
export function isCutShort(run: OpenRun): boolean {
  const timeline = run.partNames.includes('steps') ? run.part('timeline') : undefined
  return timeline !== undefined && timeline.endNs < 0.999 * run.summary.durationUs * 1000
}

/** The change along the critical path and per source line, where both runs know the cause of every slice. */
export function stepRows(runs: Both<OpenRun>): DiffRow[] {
  if (
    !runs.every(
      (run) => run.partNames.includes('steps') && run.partNames.includes('timeline') && !isCutShort(run),
    )
  )
    return []
  const paths = mapBoth(runs, (run) => criticalPath(run.part('timeline')!, run.part('steps')!))
  const followed = followLines(mapBoth(runs, (run) => run.part('sources') ?? []))
  return [
    ...joinTotals('path', mapBoth(paths, pathTotals)),
    ...joinTotals('line', [
      lineTotals(runs[0], paths[0], (place) => followed.get(place) ?? `removed ${place}`),
      lineTotals(runs[1], paths[1], (place) => place),
    ]),
  ]
}

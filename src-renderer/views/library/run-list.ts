import type { TableColumn } from '@renderer/components/table'
import { formatChange, formatDate, formatNumber, formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import type { ListedRun } from '@renderer/stores/runs'

export function chipText({ chip, chipInferred }: ListedRun): string {
  return chip && chipInferred ? t('run.inferredChip', { chip }) : (chip ?? '')
}

/** The runs of a group stay together, in their own order. */
export function newestFirst(runs: ListedRun[]): ListedRun[] {
  return [...Map.groupBy(runs, (run) => run.group ?? run).values()].reverse().flat()
}

export function matchingRuns(runs: ListedRun[], search: string): ListedRun[] {
  const words = search.toLowerCase().split(/\s+/)
  return runs.filter(({ run, name, group, chip, origin, tags, note }) => {
    const text = [run, name, group, chip, ...tags, note, t(`run.origin.${origin}`)].join(' ').toLowerCase()
    return words.every((word) => text.includes(word))
  })
}

/** A simulated kernel and a whole capture are not durations of the same thing. */
function changeFrom(baseline: ListedRun, run: ListedRun): number | undefined {
  const isComparable = run !== baseline && run.origin === baseline.origin && baseline.durationUs > 0
  return isComparable ? run.durationUs / baseline.durationUs - 1 : undefined
}

export function libraryColumns(runs: ListedRun[]): TableColumn<ListedRun>[] {
  const withGroups = runs.some(({ group }) => group)
  const withTags = runs.some(({ tags }) => tags.length > 0)
  const baseline = runs.find(({ isBaseline }) => isBaseline)
  const title = (name: string): string => t(`library.columns.${name}`)
  return [
    { key: 'pick', title: '', width: 36 },
    { key: 'run', title: title('run'), width: 48 },
    { key: 'name', title: title('name') },
    ...(withGroups ? [{ key: 'group', title: title('group'), width: 190 }] : []),
    ...(withTags
      ? [{ key: 'tags', title: title('tags'), width: 120, value: ({ tags }: ListedRun) => tags.join(', ') }]
      : []),
    { key: 'origin', title: title('origin'), width: 84, value: ({ origin }) => t(`run.origin.${origin}`) },
    { key: 'chip', title: title('chip'), width: 150, value: chipText },
    { key: 'durationUs', title: title('duration'), unit: 'us', width: 90, format: formatUs },
    ...(baseline
      ? [
          {
            key: 'change',
            title: title('change'),
            width: 100,
            value: (run: ListedRun) => changeFrom(baseline, run),
            format: (change: number) => formatChange(change, formatPercent),
          },
        ]
      : []),
    { key: 'slices', title: title('slices'), width: 90, format: formatNumber },
    {
      key: 'created',
      title: title('created'),
      unit: 'ms since 1970',
      width: 140,
      value: ({ createdAt }) => Date.parse(createdAt),
      format: formatDate,
    },
  ]
}

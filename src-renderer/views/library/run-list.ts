import type { TableColumn } from '@renderer/components/table'
import { formatDate, formatNumber, formatUs } from '@renderer/format'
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
  return runs.filter(({ run, name, group, chip, origin }) => {
    const text = [run, name, group, chip, t(`run.origin.${origin}`)].join(' ').toLowerCase()
    return words.every((word) => text.includes(word))
  })
}

export function libraryColumns(withGroups: boolean): TableColumn<ListedRun>[] {
  const title = (name: string): string => t(`library.columns.${name}`)
  return [
    { key: 'pick', title: '', width: 36 },
    { key: 'run', title: title('run'), width: 48 },
    { key: 'name', title: title('name') },
    ...(withGroups ? [{ key: 'group', title: title('group'), width: 190 }] : []),
    { key: 'origin', title: title('origin'), width: 84, value: ({ origin }) => t(`run.origin.${origin}`) },
    { key: 'chip', title: title('chip'), width: 180, value: chipText },
    { key: 'durationUs', title: title('duration'), unit: 'us', width: 90, format: formatUs },
    { key: 'slices', title: title('slices'), width: 90, format: formatNumber },
    {
      key: 'created',
      title: title('created'),
      unit: 'ms since 1970',
      width: 126,
      value: ({ createdAt }) => Date.parse(createdAt),
      format: formatDate,
    },
  ]
}

<script setup lang="ts">
import { computed } from 'vue'
import type { DiffRow, RowKind } from '@engine/analysis/diff/rows'
import { colorOf } from '@renderer/colors'
import DataTable from '@renderer/components/DataTable.vue'
import type { TableColumn } from '@renderer/components/table'
import { engineText } from '@renderer/engine-text'
import { formatChange, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import ChangeBar from './ChangeBar.vue'

const { kind, rows } = defineProps<{ kind: RowKind; rows: DiffRow[]; onPick?: (row: DiffRow) => void }>()

/** The largest changes explain most, whether they are losses or gains. A column's title sorts by that column. */
const bySize = computed(() => rows.toSorted((a, b) => Math.abs(b.deltaUs) - Math.abs(a.deltaUs)))
const largestUs = computed(() => rows.reduce((most, { deltaUs }) => Math.max(most, Math.abs(deltaUs)), 0))

const nameOf = ({ name }: DiffRow): string => engineText(name, kind === 'path' ? 'pathPart' : 'rest')

function detailOf({ detail, baselineDetail }: DiffRow): string | undefined {
  if (kind === 'stall') return t(`timeline.causes.${detail}`)
  return baselineDetail ? `${baselineDetail} → ${detail}` : detail
}

function callsOf({ baselineCalls, calls }: DiffRow): string | number | undefined {
  return baselineCalls && calls && baselineCalls !== calls
    ? `${baselineCalls} → ${calls}`
    : calls || baselineCalls
}

function verdictOf({ status, exceedsSpread }: DiffRow): string {
  if (status !== 'changed') return t(`compare.status.${status}`)
  return t(`compare.status.${exceedsSpread === undefined ? 'once' : exceedsSpread ? 'beyond' : 'within'}`)
}

const columns = computed(() => {
  const time = { format: formatUs, unit: 'us', width: 88 }
  const has = (field: keyof DiffRow): boolean => rows.some((row) => row[field])
  const all: (TableColumn<DiffRow> | false)[] = [
    {
      key: 'name',
      value: nameOf,
      title: t(`compare.kinds.${kind}.name`),
      width: kind === 'line' ? 150 : undefined,
    },
    has('detail') && {
      key: 'detail',
      title: t(`compare.kinds.${kind}.detail`),
      value: detailOf,
      width: kind === 'stall' ? 124 : undefined,
    },
    (has('calls') || has('baselineCalls')) && {
      key: 'calls',
      title: t('compare.calls'),
      value: callsOf,
      format: String,
      width: 80,
    },
    { key: 'baselineUs', title: t('compare.baseline'), ...time },
    { key: 'us', title: t('compare.thisRun'), ...time },
    { key: 'deltaUs', title: t('compare.change'), ...time, width: 146 },
    kind === 'line' && {
      key: 'stallDeltaUs',
      title: t('compare.stallChange'),
      format: (us) => formatChange(us, formatUs),
      unit: 'us',
    },
    kind === 'operator' && { key: 'spreadUs', title: t('compare.spread'), ...time },
    kind === 'operator' && { key: 'status', title: t('compare.verdict'), value: verdictOf, width: 116 },
  ]
  return all.filter((column) => column !== false)
})
</script>

<template>
  <DataTable
    :name="t(`compare.kinds.${kind}.title`)"
    :columns="columns"
    :rows="bySize"
    :max-rows="kind === 'operator' ? 14 : 9"
    :on-pick="onPick"
  >
    <template #cell-name="{ row }">
      <span v-if="row.colorKey" class="swatch" :style="{ background: colorOf(row.colorKey) }" />
      {{ nameOf(row) }}
    </template>
    <template v-if="kind === 'line'" #cell-detail="{ row }"
      ><code>{{ row.detail }}</code></template
    >
    <template #cell-deltaUs="{ row }">
      <ChangeBar :us="row.deltaUs" :largest-us="largestUs" :is-faint="row.exceedsSpread === false" />
    </template>
  </DataTable>
</template>

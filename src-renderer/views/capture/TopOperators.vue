<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import EChart from '@renderer/components/EChart.vue'
import { formatNumber, formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import { tooltipText } from './chart-text'
import type { CaptureTable, TableRow } from './columns'

const BARS = 7
const BAR_PX = 20
const TOOLTIP_LETTERS = 120

const { run, table } = defineProps<{ run: string; table: CaptureTable }>()
const emit = defineEmits<{ pick: [row: TableRow] }>()
const query = useQuery('captureTable', () => ({
  run,
  table,
  sort: { key: 'totalUs', descending: true },
  limit: BARS,
}))
const rows = computed(() => query.value?.rows ?? [])

const nameOf = (row: TableRow): string =>
  [row.name ?? row.type, row.inputShapes].filter(Boolean).join(' ').slice(0, TOOLTIP_LETTERS) ||
  t('capture.operators.notRecorded')
const timeOf = (row: TableRow): string =>
  `${formatUs(Number(row.totalUs))} · ${formatPercent(Number(row.share))}`

const option = computed((): EChartsOption => ({
  grid: { top: 0, bottom: 0, left: 260, right: 130, outerBoundsMode: 'none' },
  xAxis: { type: 'value', show: false, max: 'dataMax' },
  yAxis: {
    type: 'category',
    inverse: true,
    data: rows.value.map(nameOf),
    axisLabel: { width: 245, overflow: 'truncate', interval: 0 },
  },
  tooltip: {
    formatter: (point) => {
      const row = rows.value[[point].flat()[0].dataIndex]
      return tooltipText(
        nameOf(row),
        timeOf(row),
        `${t('capture.columns.calls')}: ${formatNumber(Number(row.calls))}`,
      )
    },
  },
  series: [
    {
      type: 'bar',
      barWidth: 13,
      data: rows.value.map((row) => row.totalUs),
      label: { show: true, position: 'right', formatter: ({ dataIndex }) => timeOf(rows.value[dataIndex]) },
    },
  ],
}))
</script>

<template>
  <EChart
    v-if="rows.length > 0"
    :option="option"
    :height="rows.length * BAR_PX"
    :label="t('capture.operators.top')"
    @pick="emit('pick', rows[$event.dataIndex])"
  />
</template>

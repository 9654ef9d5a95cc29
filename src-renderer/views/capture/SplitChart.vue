<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import type { TimeSplit } from '@engine/analysis/capture/step-split'
import { colorOf } from '@renderer/colors'
import EChart from '@renderer/components/EChart.vue'
import { formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { tooltipText } from './chart-text'

const BARS_IN_VIEW = 16
const LABELLED_SHARE = 0.07
const PARTS = [
  { field: 'computeUs', color: colorOf('compute') },
  { field: 'exposedCommunicationUs', color: colorOf('communication') },
  { field: 'idleUs', color: colorOf('scalar') },
] as const

const { bars } = defineProps<{ bars: (TimeSplit & { title: string })[] }>()
const shareOf = (bar: TimeSplit, field: keyof TimeSplit): number => bar[field] / bar.stepUs

const option = computed((): EChartsOption => ({
  legend: {},
  grid: { right: 40 },
  xAxis: {
    type: 'value',
    max: bars.reduce((longest, { stepUs }) => Math.max(longest, stepUs), 0),
    axisLabel: { showMaxLabel: false, formatter: (us: number) => formatUs(us) },
  },
  yAxis: { type: 'category', inverse: true, data: bars.map(({ title }) => title) },
  dataZoom:
    bars.length > BARS_IN_VIEW
      ? [{ type: 'slider', yAxisIndex: 0, endValue: BARS_IN_VIEW - 1, width: 14, showDetail: false }]
      : [],
  tooltip: {
    formatter: (point) => {
      const bar = bars[[point].flat()[0].dataIndex]
      const line = (field: keyof TimeSplit): string =>
        `${t(`capture.columns.${field}`)}: ${formatUs(bar[field])} (${formatPercent(shareOf(bar, field))})`
      return tooltipText(bar.title, ...PARTS.map(({ field }) => line(field)), line('overlappedUs'))
    },
  },
  series: PARTS.map(({ field, color }) => ({
    type: 'bar',
    stack: 'step',
    name: t(`capture.columns.${field}`),
    color,
    barWidth: '70%',
    data: bars.map((bar) => bar[field]),
    label: {
      show: true,
      color: '#1c2129',
      formatter: ({ dataIndex }) => {
        const share = shareOf(bars[dataIndex], field)
        return share >= LABELLED_SHARE ? formatPercent(share) : ''
      },
    },
  })),
}))
</script>

<template>
  <EChart
    :option="option"
    :height="64 + 26 * Math.min(bars.length, BARS_IN_VIEW)"
    :label="t('capture.steps.chart')"
  />
</template>

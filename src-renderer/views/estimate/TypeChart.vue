<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import { colorOf } from '@renderer/colors'
import EChart from '@renderer/components/EChart.vue'
import { formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { MODEL_COLORS } from '../prediction/model-colors'
import type { Estimate } from './estimates'

const SHOWN_TYPES = 12
const SERIES = [
  ['measured', 'coveredUs', colorOf('scalar')],
  ['simulated', 'modelUs', MODEL_COLORS.simulated],
  ['predicted', 'predictedUs', MODEL_COLORS.predicted],
] as const

/** Lets a long type break between its words. */
const inWords = (type: string): string =>
  type.length > 12 ? type.replaceAll(/(?<=[a-z])(?=[A-Z])|(?<=\dD)(?=[A-Z])/g, ' ') : type

const { byType } = defineProps<{ byType: Estimate['byType'] }>()
const option = computed((): EChartsOption => {
  const shown = byType.filter(({ modelUs }) => modelUs > 0).slice(0, SHOWN_TYPES)
  return {
    legend: {},
    tooltip: { trigger: 'axis', valueFormatter: (us) => formatUs(us as number) },
    xAxis: {
      type: 'category',
      data: shown.map(({ type }) => type),
      axisLabel: { interval: 0, width: 88, overflow: 'break', formatter: inWords },
    },
    yAxis: { type: 'value', splitNumber: 3, axisLabel: { formatter: (us: number) => formatUs(us) } },
    series: SERIES.map(([name, field, color]) => ({
      type: 'bar',
      name: t(`estimate.${name}`),
      color,
      barMaxWidth: 24,
      data: shown.map((totals) => totals[field]),
    })),
  }
})
</script>

<template>
  <EChart :option="option" :height="190" :label="t('estimate.byType')" />
</template>

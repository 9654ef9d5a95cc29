<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import type { Drift } from '@engine/analysis/diff/drift'
import EChart from '@renderer/components/EChart.vue'
import { formatChange, formatNs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { runColor } from './comparison'

const { drift } = defineProps<{ drift: Drift[] }>()
defineEmits<{ pick: [pair: number] }>()

const option = computed((): EChartsOption => ({
  grid: { top: 10 },
  xAxis: { type: 'value', min: 'dataMin', max: 'dataMax', axisLabel: { formatter: formatNs } },
  yAxis: {
    type: 'value',
    splitNumber: 3,
    axisLabel: { formatter: (ns: number) => formatChange(ns, formatNs) },
  },
  tooltip: {
    trigger: 'axis',
    formatter(points) {
      const { baselineEndNs, behindNs } = drift[[points].flat()[0].dataIndex]
      return t('compare.driftAt', { time: formatNs(baselineEndNs), gap: formatChange(behindNs, formatNs) })
    },
  },
  series: {
    type: 'line',
    color: runColor(1),
    symbol: 'circle',
    symbolSize: 4,
    areaStyle: { opacity: 0.15 },
    data: drift.map(({ baselineEndNs, behindNs }) => [baselineEndNs, behindNs]),
  },
}))
</script>

<template>
  <EChart
    :option="option"
    :label="t('compare.drift')"
    :height="150"
    @pick="$emit('pick', drift[$event.dataIndex].pair)"
  />
</template>

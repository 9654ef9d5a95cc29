<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import type { Drift } from '@engine/analysis/diff/drift'
import { colorOf } from '@renderer/colors'
import EChart from '@renderer/components/EChart.vue'
import { formatChange, formatNs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { runColor } from './comparison'

const { drift } = defineProps<{ drift: Drift[] }>()
defineEmits<{ pick: [pair: number] }>()

const lanes = computed(() => [...Map.groupBy(drift, ({ lane }) => lane)])
const pointAt = ({ seriesIndex = 0, dataIndex }: { seriesIndex?: number; dataIndex: number }): Drift =>
  lanes.value[seriesIndex][1][dataIndex]

const option = computed((): EChartsOption => ({
  grid: { top: lanes.value.length > 1 ? 28 : 10 },
  legend: { show: lanes.value.length > 1 },
  xAxis: { type: 'value', min: 'dataMin', max: 'dataMax', axisLabel: { formatter: formatNs } },
  yAxis: {
    type: 'value',
    splitNumber: 3,
    axisLabel: { formatter: (ns: number) => formatChange(ns, formatNs) },
  },
  tooltip: {
    formatter(points) {
      const { baselineEndNs, behindNs } = pointAt([points].flat()[0])
      return t('compare.driftAt', { time: formatNs(baselineEndNs), gap: formatChange(behindNs, formatNs) })
    },
  },
  series: lanes.value.map(([name, points]) => ({
    type: 'line',
    name,
    color: name ? colorOf(name) : runColor(1),
    symbol: 'circle',
    symbolSize: 5,
    lineStyle: { width: 1 },
    data: points.map(({ baselineEndNs, behindNs }) => [baselineEndNs, behindNs]),
  })),
}))
</script>

<template>
  <EChart
    :option="option"
    :label="t('compare.drift')"
    :height="170"
    @pick="$emit('pick', pointAt($event).pair)"
  />
</template>

<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import type { FabricWindow } from '@engine/analysis/fabric-window'
import { SERIES_COLORS } from '@renderer/colors'
import EChart from '@renderer/components/EChart.vue'
import { formatNs, formatPercent } from '@renderer/format'
import { t } from '@renderer/i18n'
import { palette } from '@renderer/theme'

const { fabric, bin, selected } = defineProps<{ fabric: FabricWindow; bin: number; selected?: string }>()

const shown = computed(() => {
  const used = fabric.channels.filter(({ busyUs }) => busyUs > 0)
  const busiest = [...Map.groupBy(used, ({ type }) => type).values()].map(([first]) => first)
  return [...new Set([...busiest, ...used.filter(({ name }) => name === selected)])]
})

const option = computed((): EChartsOption => ({
  animation: false,
  legend: {},
  tooltip: { trigger: 'axis', valueFormatter: (percent) => formatPercent((percent as number) / 100) },
  xAxis: {
    type: 'value',
    max: fabric.bins * fabric.binNs,
    axisLabel: { formatter: (ns: number) => formatNs(ns), showMaxLabel: false },
    axisPointer: { label: { formatter: ({ value }) => formatNs(value as number) } },
  },
  yAxis: { type: 'value', max: 100, interval: 50, axisLabel: { formatter: '{value}%' } },
  series: shown.value.map(({ name, loadPercent }, nth) => ({
    type: 'line',
    name,
    step: 'end',
    showSymbol: false,
    color: SERIES_COLORS[nth % SERIES_COLORS.length],
    data: [...loadPercent, 0].map((percent, at) => [at * fabric.binNs, percent]),
    markLine: {
      silent: true,
      symbol: 'none',
      label: { show: false },
      lineStyle: { color: palette.value.muted },
      data: nth === 0 ? [{ xAxis: bin * fabric.binNs }] : [],
    },
  })),
}))
</script>

<template>
  <EChart :option="option" :height="150" :label="t('fabric.load')" />
</template>

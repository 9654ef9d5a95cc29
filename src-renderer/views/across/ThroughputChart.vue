<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import type { ChipRow } from '@engine/tuning/estimate/across-chips'
import { SERIES_COLORS } from '@renderer/colors'
import EChart from '@renderer/components/EChart.vue'
import { formatQuantity, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { palette } from '@renderer/theme'

const ROW_PX = 19

const { rows } = defineProps<{ rows: ChipRow[] }>()
const timed = computed(() => rows.filter(({ reason }) => reason === undefined))

const option = computed((): EChartsOption => {
  const families = [...new Set(rows.map(({ family }) => family))].sort()
  const hatching = {
    color: palette.value.surface,
    dashArrayX: [1, 0],
    dashArrayY: [2, 5],
    rotation: Math.PI / 4,
  }
  const data = timed.value.map(({ operationsPerSecond, family, trust, simulatedUs, dtype }) => ({
    value: operationsPerSecond,
    itemStyle: {
      color: SERIES_COLORS[families.indexOf(family) % SERIES_COLORS.length],
      decal: trust?.scope === 'none' ? hatching : undefined,
    },
    label: { formatter: () => `${formatUs(simulatedUs)}  ${dtype}` },
  }))
  const formatRate = (rate: unknown): string => formatQuantity(rate as number, 'op/s')
  return {
    grid: { top: 4, right: 110 },
    tooltip: { trigger: 'axis', valueFormatter: formatRate },
    xAxis: { type: 'value', axisLabel: { formatter: formatRate } },
    yAxis: {
      type: 'category',
      inverse: true,
      data: timed.value.map(({ name }) => name),
      axisLabel: { interval: 0 },
    },
    series: [{ type: 'bar', data, label: { show: true, position: 'right', color: palette.value.text } }],
  }
})
</script>

<template>
  <EChart :option="option" :height="40 + ROW_PX * timed.length" :label="t('across.title')" />
</template>

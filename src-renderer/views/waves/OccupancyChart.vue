<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import type { OccupancyReport } from '@engine/analysis/waves/calculator'
import { SERIES_COLORS } from '@renderer/colors'
import EChart from '@renderer/components/EChart.vue'
import { engineText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'

const { report, resource } = defineProps<{
  report: OccupancyReport
  resource: keyof OccupancyReport['curves']
}>()
const title = computed(() => t(`waves.${resource}`))

const option = computed((): EChartsOption => {
  const points = report.curves[resource]
  const most = points.at(-1)!.value
  return {
    tooltip: {
      trigger: 'axis',
      formatter(params) {
        const [value] = [params].flat()[0].value as number[]
        const { waves, limitedBy } = points.find((point) => point.value === value)!
        return t('waves.point', {
          resource: title.value,
          value,
          waves,
          limit: limitedBy.map((limit) => engineText(limit, 'occupancy')).join(', '),
        })
      },
    },
    xAxis: {
      type: 'value',
      max: most,
      interval: most / 4,
      name: title.value,
      nameLocation: 'middle',
      nameGap: 26,
    },
    yAxis: {
      type: 'value',
      max: report.maxWaves,
      interval: report.maxWaves / 4,
      name: t('waves.residentWaves'),
      nameTextStyle: { align: 'left' },
    },
    series: [
      {
        type: 'line',
        step: 'start',
        showSymbol: false,
        data: points.map(({ value, waves }) => [value, waves]),
      },
      {
        type: 'scatter',
        color: SERIES_COLORS[1],
        symbolSize: 11,
        z: 3,
        data: [[report.resources[resource], report.waves]],
      },
    ],
  }
})
</script>

<template>
  <EChart :option="option" :height="250" :label="t('waves.against', { resource: title })" />
</template>

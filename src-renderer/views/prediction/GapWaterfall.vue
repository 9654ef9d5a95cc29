<script setup lang="ts">
import type { EChartsOption, LinearGradientObject } from 'echarts'
import { computed } from 'vue'
import EChart from '@renderer/components/EChart.vue'
import { engineText } from '@renderer/engine-text'
import { formatChange, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { palette } from '@renderer/theme'
import type { RunInfo } from '../view'
import { MODEL_COLORS } from './model-colors'

const BAR_PX = 24

const { run } = defineProps<{ run: RunInfo }>()

const bars = computed(() => {
  const { predictedUs = 0, simulatedUs = 0, gap = [] } = run
  let reachedUs = predictedUs
  const steps = gap.map(({ cause, us, description }) => {
    reachedUs += us
    const color = us > 0 ? palette.value.bad : palette.value.good
    const fromUs = reachedUs - Math.max(0, us)
    return {
      name: engineText(cause, 'effect'),
      fromUs,
      toUs: fromUs + Math.abs(us),
      text: formatChange(us, formatUs),
      color,
      description: engineText(description),
    }
  })
  const total = (model: keyof typeof MODEL_COLORS, us: number): (typeof steps)[number] => ({
    name: t(`simulation.${model}`),
    fromUs: 0,
    toUs: us,
    text: formatUs(us),
    color: MODEL_COLORS[model],
    description: '',
  })
  return [total('predicted', predictedUs), ...steps, total('simulated', simulatedUs)]
})

/** Shows that a bar starts before the axis does. */
function fadingIn(color: string): LinearGradientObject {
  const colorStops = [
    { offset: 0, color: `${color}00` },
    { offset: 0.3, color },
  ]
  return { type: 'linear', x: 0, y: 0, x2: 1, y2: 0, colorStops }
}

const option = computed((): EChartsOption => {
  const levelsUs = bars.value.flatMap(({ fromUs, toUs }) => (fromUs > 0 ? [fromUs, toUs] : [toUs]))
  const [lowUs, highUs] = [Math.min(...levelsUs), Math.max(...levelsUs)]
  // The gap is often a small part of the whole, so the axis starts just below it.
  const minUs = highUs > lowUs ? Math.max(0, lowUs - (highUs - lowUs) / 2) : 0
  return {
    grid: { top: 4, right: 80 },
    tooltip: {
      trigger: 'axis',
      axisPointer: { type: 'shadow' },
      formatter(points) {
        const { name, text, description } = bars.value[[points].flat()[0].dataIndex]
        return `${name}: ${text}\n${description.replace(/(.{40,60}) /g, '$1\n')}`.trim()
      },
    },
    xAxis: {
      type: 'value',
      min: minUs,
      max: highUs,
      splitNumber: 4,
      axisLabel: { formatter: (us: number) => formatUs(us), showMinLabel: true, showMaxLabel: false },
    },
    yAxis: {
      type: 'category',
      inverse: true,
      data: bars.value.map(({ name }) => name),
      axisLabel: { interval: 0 },
    },
    series: [
      {
        type: 'bar',
        stack: 'gap',
        silent: true,
        color: 'transparent',
        data: bars.value.map(({ fromUs }) => fromUs),
      },
      {
        type: 'bar',
        stack: 'gap',
        barMinHeight: 1,
        barCategoryGap: '30%',
        label: { show: true, position: 'right', formatter: ({ dataIndex }) => bars.value[dataIndex].text },
        data: bars.value.map(({ fromUs, toUs, color }) => ({
          value: toUs - fromUs,
          itemStyle: { color: fromUs < minUs ? fadingIn(color) : color },
        })),
      },
    ],
  }
})
</script>

<template>
  <EChart
    :option="option"
    :height="bars.length * BAR_PX + 36"
    :label="bars.map(({ name, text }) => `${name} ${text}`).join(', ')"
  />
</template>

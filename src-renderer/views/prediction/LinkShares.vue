<script setup lang="ts">
import { refThrottled } from '@vueuse/core'
import type { EChartsOption } from 'echarts'
import { NRadioButton, NRadioGroup } from 'naive-ui'
import { computed, ref } from 'vue'
import type { RunParts } from '@engine/run/run'
import { colorOf } from '@renderer/colors'
import EChart from '@renderer/components/EChart.vue'
import { formatInstant, formatQuantity } from '@renderer/format'
import { t } from '@renderer/i18n'
import { palette } from '@renderer/theme'
import { LABELS_PX, SCROLLBAR_PX } from '@renderer/timeline/lanes'
import { lengthOf, type TimeAxis } from '@renderer/timeline/time-axis'
import { commonTimes, meanRates, recordedUntilNs } from './share-steps'

const MODELS = ['simulated', 'predicted'] as const
const CHART_PX = 110
const GAP_PX = 20

const { shares, axis } = defineProps<{ shares: RunParts['linkShares']; axis: TimeAxis }>()
const links = [...new Set(MODELS.flatMap((model) => shares[model].map(({ link }) => link)))]
const shownLink = ref(links[0])
const view = refThrottled(
  computed(() => axis.view),
  120,
)
const rateText = (bytesPerNs: unknown): string => formatQuantity(Number(bytesPerNs) * 1e9, 'B/s')

const stacks = computed(() =>
  MODELS.map((model) => {
    const series = shares[model].filter(({ link }) => link === shownLink.value)
    const timesNs = commonTimes(series, view.value)
    const layers = series.map((one) => ({ ...one, rates: meanRates(one, timesNs) }))
    const totals = timesNs.slice(1).map((_, step) => layers.reduce((sum, { rates }) => sum + rates[step], 0))
    const cores = new Set(series.map(({ label, colorKey }) => label.replace(colorKey, ''))).size
    return { model, cores, timesNs, layers, cutAtNs: recordedUntilNs(series), highest: Math.max(...totals) }
  }),
)
const pipes = computed(
  () => new Set(stacks.value.flatMap(({ layers }) => layers.map(({ colorKey }) => colorKey))),
)

const option = computed((): EChartsOption => {
  const { startNs, endNs } = view.value
  const timeText = (ns: number): string => formatInstant(ns, lengthOf(view.value) / 100, endNs)
  return {
    tooltip: { trigger: 'axis', valueFormatter: rateText },
    grid: MODELS.map((_, at) => ({
      left: LABELS_PX,
      right: SCROLLBAR_PX,
      top: 10 + at * (CHART_PX + GAP_PX),
      height: CHART_PX,
      outerBoundsMode: 'none',
    })),
    xAxis: MODELS.map((_, gridIndex) => ({
      gridIndex,
      type: 'value',
      min: startNs,
      max: endNs,
      splitNumber: 8,
      axisLabel: { show: gridIndex > 0, formatter: timeText, showMinLabel: false, showMaxLabel: false },
      axisPointer: { label: { formatter: ({ value }) => timeText(Number(value)) } },
    })),
    yAxis: stacks.value.map(({ model, cores }, gridIndex) => ({
      gridIndex,
      name: `${t(`simulation.${model}`)}\n${t('prediction.cores', cores)}`,
      nameLocation: 'middle',
      nameRotate: 0,
      nameGap: 110,
      max: Math.max(...stacks.value.map(({ highest }) => highest)) || 1,
      splitNumber: 2,
      axisLine: { show: false },
      axisTick: { show: false },
      axisLabel: { formatter: rateText, showMaxLabel: false },
    })),
    series: stacks.value.flatMap(({ model, timesNs, layers, cutAtNs }, at) =>
      layers.map(({ label, colorKey, rates }, layer) => ({
        type: 'line',
        name: label,
        xAxisIndex: at,
        yAxisIndex: at,
        stack: model,
        step: 'end',
        symbol: 'none',
        color: colorOf(colorKey),
        lineStyle: { width: 0.5, color: palette.value.surface },
        areaStyle: { opacity: 1 },
        emphasis: { disabled: true },
        data: timesNs.map((ns, step) => [ns, rates[step] ?? rates[step - 1]]).filter(([ns]) => ns <= cutAtNs),
        markArea: {
          silent: true,
          itemStyle: { color: palette.value.raised },
          label: { position: 'inside', color: palette.value.muted },
          data:
            layer === 0 && cutAtNs < endNs
              ? [[{ name: t('prediction.notRecorded'), xAxis: Math.max(startNs, cutAtNs) }, { xAxis: endNs }]]
              : [],
        },
      })),
    ),
  }
})
</script>

<template>
  <section v-if="links.length > 0" :aria-label="t('prediction.shares', { link: shownLink })">
    <div class="row heading">
      <h2>{{ t('prediction.shares', { link: shownLink }) }}</h2>
      <span class="muted fill">{{ t('prediction.sharesHint') }}</span>
      <span v-for="pipe in pipes" :key="pipe"
        ><span class="swatch" :style="{ background: colorOf(pipe) }" /> {{ pipe }}</span
      >
      <NRadioGroup v-if="links.length > 1" v-model:value="shownLink" size="small">
        <NRadioButton v-for="link in links" :key="link" :value="link">{{ link }}</NRadioButton>
      </NRadioGroup>
    </div>
    <EChart
      :option="option"
      :height="2 * (CHART_PX + GAP_PX) + 20"
      :label="t('prediction.shares', { link: shownLink })"
    />
  </section>
</template>

<style scoped>
.heading {
  gap: 12px;
  padding: 6px 8px;
}
</style>

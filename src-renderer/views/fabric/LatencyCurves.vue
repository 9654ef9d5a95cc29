<script setup lang="ts">
import type { EChartsOption, LineSeriesOption } from 'echarts'
import { NButton, NSelect } from 'naive-ui'
import { computed, ref, watch } from 'vue'
import type { ProfileRequest } from '@engine/profiling/profile'
import { SERIES_COLORS } from '@renderer/colors'
import CallStatus from '@renderer/components/CallStatus.vue'
import EChart from '@renderer/components/EChart.vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { formatBytes, formatNumber, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { palette } from '@renderer/theme'
import { useCall } from '@renderer/use-call'
import type { RunInfo } from '../view'

/** A built-in job this small is swept without being asked for. */
const QUICK_INSTRUCTIONS = 2000

const { run, request } = defineProps<{ run: RunInfo; request: ProfileRequest }>()
const sizes = computed(() =>
  Object.entries(run.params ?? {}).flatMap(([name, value]) => (typeof value === 'number' ? [name] : [])),
)
const param = ref<string>()
const curves = useCall('crossover')
const simulate = (): unknown => curves.run({ request, param: param.value })

watch(
  () => request,
  () => {
    param.value = sizes.value[0]
    const isBuiltIn = request.source === undefined && /^\w+\/[\w-]+$/.test(request.kernel)
    if (isBuiltIn && run.instructions! <= QUICK_INSTRUCTIONS) simulate()
  },
  { immediate: true },
)

const formatSize = (size: number): string =>
  /bytes$/i.test(curves.value?.param ?? '') ? formatBytes(size) : formatNumber(size)

const sentences = computed(() => {
  const all = curves.value?.curves ?? []
  const baseline = all[0]?.variant
  const crossings = all.flatMap(({ variant, crossovers }) =>
    crossovers.map(({ value, becomes }) =>
      t(`fabric.${becomes}`, { variant, baseline, size: formatSize(value) }),
    ),
  )
  return crossings.length > 0 ? crossings : [t('fabric.noCrossover', { baseline })]
})
const refusals = computed(
  () => new Set(curves.value?.curves.flatMap(({ points }) => points.flatMap(({ refusal }) => refusal ?? []))),
)

const option = computed((): EChartsOption => {
  const all = curves.value?.curves ?? []
  const values = all[0]?.points.map(({ value }) => Number(value)) ?? []
  const series = all.flatMap(({ variant, points, crossovers }, nth): LineSeriesOption[] => {
    const color = SERIES_COLORS[nth % SERIES_COLORS.length]
    const line = (field: 'simulatedUs' | 'predictedUs'): LineSeriesOption['data'] =>
      points.map((point) => [Number(point.value), point[field] ?? null])
    const markLine: LineSeriesOption['markLine'] = {
      symbol: 'none',
      silent: true,
      label: {
        show: variant === run.variant,
        color: palette.value.text,
        position: 'insideEndTop',
        formatter: ({ value }) => formatSize(value as number),
      },
      data: crossovers.map(({ value }) => ({ xAxis: value })),
    }
    const simulated: LineSeriesOption = {
      type: 'line',
      name: variant,
      color,
      data: line('simulatedUs'),
      markLine,
    }
    if (variant !== run.variant) return [simulated]
    simulated.z = 3
    const name = t('fabric.closedForm')
    const lineStyle = { type: 'dashed', width: 1 } as const
    return [
      simulated,
      {
        type: 'line',
        name,
        color: palette.value.text,
        showSymbol: false,
        z: 4,
        lineStyle,
        data: line('predictedUs'),
      },
    ]
  })
  return {
    legend: {},
    grid: { right: 40 },
    tooltip: { trigger: 'axis', valueFormatter: (us) => formatUs(us as number) },
    xAxis: {
      type: 'log',
      logBase: 2,
      name: curves.value?.param,
      nameLocation: 'middle',
      nameGap: 24,
      min: values[0],
      max: values.at(-1),
      axisLabel: { customValues: values, formatter: formatSize },
      axisTick: { customValues: values },
      axisPointer: { label: { formatter: ({ value }) => formatSize(value as number) } },
      splitLine: { show: false },
    },
    yAxis: { type: 'log', axisLabel: { formatter: (us: number) => formatUs(us) } },
    series,
  }
})
</script>

<template>
  <SectionCard v-if="sizes.length > 0" :title="t('fabric.curves')" :hint="t('fabric.curvesHint')">
    <template #actions>
      <NSelect
        v-model:value="param"
        style="flex: 0 0 130px"
        filterable
        :options="sizes.map((name) => ({ value: name, label: name }))"
        :input-props="{ 'aria-label': t('fabric.size') }"
      />
      <NButton :disabled="curves.running" @click="simulate">{{ t('fabric.runCurves') }}</NButton>
    </template>
    <CallStatus :call="curves" />
    <template v-if="curves.value">
      <EChart :option="option" :height="300" :label="t('fabric.curves')" />
      <p v-for="sentence in sentences" :key="sentence">{{ sentence }}</p>
      <p v-for="refusal in refusals" :key="refusal" class="warning">{{ refusal }}</p>
    </template>
    <EmptyState v-else-if="!curves.running" :title="t('fabric.noCurves')" :hint="t('fabric.noCurvesHint')" />
  </SectionCard>
</template>

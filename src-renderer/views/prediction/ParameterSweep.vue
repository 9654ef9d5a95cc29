<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { NButton, NInput, NSelect } from 'naive-ui'
import { computed, ref, watch } from 'vue'
import type { ProfileRequest } from '@engine/profiling/profile'
import { call } from '@renderer/api'
import CallStatus from '@renderer/components/CallStatus.vue'
import EChart from '@renderer/components/EChart.vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import { formatNumber, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useAction, useQuery } from '@renderer/use-call'
import { MODEL_COLORS } from './model-colors'
import { suggestedValues } from './sweep-values'

const { request } = defineProps<{ request: ProfileRequest }>()
const kernel = useQuery('describeKernel', () => request)
const names = computed(() => Object.keys(kernel.value?.paramSpecs ?? {}))
const param = ref('')
const valuesText = ref('')
const values = computed(() => valuesText.value.split(/[\s,]+/).filter(Boolean))

watch(names, ([first = '']) => (param.value = first))
watch(param, (name) => {
  if (kernel.value)
    valuesText.value = suggestedValues(kernel.value.paramSpecs[name], kernel.value.params[name]).join(' ')
})

const sweeping = useAction(async (name: string, options) => ({
  name,
  points: await call('sweep', { request, param: name, values: values.value }, options),
}))
const refused = computed(() => sweeping.value?.points.filter(({ refusal }) => refusal) ?? [])

const option = computed((): EChartsOption => {
  const { name, points = [] } = sweeping.value ?? {}
  const numbers = points.map(({ value }) => Number(value))
  const isNumeric = numbers.every(Number.isFinite)
  const [min, max] = [Math.min(...numbers), Math.max(...numbers)]
  const ordered = isNumeric ? points.toSorted((a, b) => Number(a.value) - Number(b.value)) : points
  const scale = {
    type: min > 0 && max >= 16 * min ? 'log' : 'value',
    logBase: 2,
    min,
    max,
    axisLabel: { customValues: numbers, formatter: (value: number) => formatNumber(value) },
    axisTick: { customValues: numbers },
    splitLine: { show: false },
  }
  return {
    legend: {},
    grid: { right: 40 },
    tooltip: { trigger: 'axis', valueFormatter: (us) => formatUs(us as number) },
    xAxis: {
      name,
      nameLocation: 'middle',
      nameGap: 24,
      ...(isNumeric ? (scale as object) : { type: 'category' }),
    },
    yAxis: { type: 'value', splitNumber: 4, axisLabel: { formatter: (us: number) => formatUs(us) } },
    series: (['simulated', 'predicted'] as const).map((model) => ({
      type: 'line',
      name: t(`simulation.${model}`),
      color: MODEL_COLORS[model],
      lineStyle: { type: model === 'predicted' ? 'dashed' : 'solid' },
      data: ordered.map((point) => [
        isNumeric ? Number(point.value) : String(point.value),
        point[`${model}Us`] ?? null,
      ]),
    })),
  }
})
</script>

<template>
  <CallStatus v-if="kernel.failure" :call="kernel" />
  <form v-if="names.length > 0" class="row" @submit.prevent="sweeping.run(param)">
    <NSelect
      v-model:value="param"
      style="flex: 0 0 130px"
      filterable
      :options="names.map((name) => ({ value: name, label: name }))"
      :input-props="{ 'aria-label': t('prediction.parameter') }"
    />
    <NInput
      v-model:value="valuesText"
      :placeholder="t('prediction.values')"
      :input-props="{ 'aria-label': t('prediction.values') }"
    />
    <NButton attr-type="submit" :disabled="values.length === 0 || sweeping.running">{{
      t('prediction.runSweep')
    }}</NButton>
  </form>
  <CallStatus :call="sweeping" />
  <template v-if="sweeping.value">
    <EChart
      :option="option"
      :height="220"
      :label="t('prediction.sweepChart', { name: sweeping.value.name })"
    />
    <p v-for="point in refused" :key="String(point.value)" class="warning">
      {{ point.value }}: {{ point.refusal }}
    </p>
  </template>
  <EmptyState
    v-else-if="kernel.value && !sweeping.running"
    :title="t('prediction.noSweep')"
    :hint="t(names.length > 0 ? 'prediction.noSweepHint' : 'prediction.noParameters')"
  />
</template>

<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import type { PipeStalls } from '@engine/analysis/costs/stalls'
import type { Cause } from '@engine/run/steps'
import { colorOf } from '@renderer/colors'
import DataTable from '@renderer/components/DataTable.vue'
import EChart from '@renderer/components/EChart.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatNs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { palette } from '@renderer/theme'
import { CAUSE_COLORS } from './cause-colors'

const BAR_PX = 32
const AXES_PX = 64

const { stalls } = defineProps<{ stalls: PipeStalls[] }>()

interface Part {
  key: string
  title: string
  color: string
  value(pipe: PipeStalls): number
}

const parts = computed(() => {
  const causes = new Set(stalls.flatMap(({ stallNs }) => Object.keys(stallNs) as Cause[]))
  const part = (key: string, color: string, value: Part['value']): Part => ({
    key,
    title: t(`diagnosis.stalls.${key}`),
    color,
    value,
  })
  return [
    part('work', colorOf('compute'), ({ workNs }) => workNs),
    ...[...causes].map((cause) => part(cause, CAUSE_COLORS[cause], ({ stallNs }) => stallNs[cause] ?? 0)),
    part('idle', palette.value.border, ({ idleNs }) => idleNs),
  ]
})

const option = computed((): EChartsOption => ({
  legend: {},
  tooltip: { trigger: 'axis', axisPointer: { type: 'none' }, valueFormatter: (ns) => formatNs(Number(ns)) },
  xAxis: { type: 'value', max: 'dataMax', axisLabel: { formatter: (ns: number) => formatNs(ns) } },
  yAxis: { type: 'category', inverse: true, data: stalls.map(({ name }) => name) },
  series: parts.value.map(({ title, color, value }) => ({
    type: 'bar',
    stack: 'time',
    name: title,
    color,
    data: stalls.map(value),
  })),
}))

const columns = computed((): TableColumn<PipeStalls>[] => [
  { key: 'name', title: t('diagnosis.columns.pipe') },
  ...parts.value.map(({ key, title, value }) => ({ key, title, value, format: formatNs, unit: 'ns' })),
])
</script>

<template>
  <SectionCard :title="t('diagnosis.stallsTitle')">
    <EChart :option="option" :label="t('diagnosis.stallsTitle')" :height="stalls.length * BAR_PX + AXES_PX" />
    <DataTable :name="t('diagnosis.stallsTitle')" :columns="columns" :rows="stalls" :max-rows="16" />
  </SectionCard>
</template>

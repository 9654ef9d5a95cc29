<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { NSelect } from 'naive-ui'
import { computed, ref } from 'vue'
import type { TunePoint } from '@engine/tuning/tune/evaluate'
import type { Tuning } from '@engine/tuning/tune/search'
import EChart from '@renderer/components/EChart.vue'
import { formatNumber, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { palette } from '@renderer/theme'
import { heatCells, pointText } from './heat-cells'

/** From the best time to SLOWEST times that. All carry dark text. */
const HEAT = ['#4fb57a', '#b5d889', '#f1e3a0', '#f0b878', '#e88b80']
const SLOWEST = 4
const INK = '#1c2129'
const MAX_LABELLED_COLUMNS = 16

const { tuning } = defineProps<{ tuning: Tuning }>()
defineEmits<{ pick: [point: TunePoint] }>()
const names = computed(() => Object.keys(tuning.space))
/** Across, then up. */
const axes = ref(names.value.slice(0, 2))
const cells = computed(() => heatCells(tuning, axes.value[0], axes.value[1]))

function setAxis(axis: number, name: string): void {
  if (axes.value[1 - axis] === name) axes.value[1 - axis] = axes.value[axis]
  axes.value[axis] = name
}

function tooltipOf(point: TunePoint): string {
  if (point.refusal) return `${pointText(point)}\n${t('tune.illegalCell')}`
  const times = (['simulatedUs', 'estimatedUs', 'predictedUs', 'predictedCachedUs'] as const).filter(
    (key) => point[key] !== undefined,
  )
  return [pointText(point), ...times.map((key) => `${t(`tune.${key}`)}: ${formatUs(point[key])}`)].join('\n')
}

const option = computed((): EChartsOption => {
  const bestUs = tuning.best!.simulatedUs!
  const [across, up] = [0, 1].map((axis) => {
    const name = axes.value[axis]
    const data = (tuning.space[name] ?? ['']).map(String)
    return { type: 'category' as const, name, nameLocation: 'middle' as const, nameGap: axis ? 40 : 24, data }
  })
  const data = cells.value.map(({ column, row, point }) => {
    const us = point.simulatedUs ?? point.estimatedUs
    const isSimulated = point.simulatedUs !== undefined
    return {
      value: [column, row, Math.log(Math.max(1, (us ?? bestUs) / bestUs))],
      itemStyle: { color: us === undefined ? palette.value.grid : undefined, opacity: isSimulated ? 1 : 0.8 },
      label: {
        formatter: () =>
          us === undefined
            ? '×'
            : `${isSimulated ? '' : '~'}${formatNumber(us, 3)}${point.simulatedUs === bestUs ? ' ★' : ''}`,
        color: us === undefined ? palette.value.muted : INK,
        fontWeight: isSimulated ? ('bold' as const) : ('normal' as const),
      },
    }
  })
  return {
    grid: { top: 4, right: 70 },
    xAxis: across,
    yAxis: up,
    visualMap: {
      min: 0,
      max: Math.log(SLOWEST),
      inRange: { color: HEAT },
      text: [t('tune.slowest', { factor: SLOWEST }), t('tune.fastest')],
      right: 0,
      top: 'middle',
      itemWidth: 10,
      hoverLink: false,
    },
    tooltip: { formatter: (points) => tooltipOf(cells.value[[points].flat()[0].dataIndex].point) },
    series: {
      type: 'heatmap',
      data,
      label: { show: across.data.length <= MAX_LABELLED_COLUMNS },
      itemStyle: { borderColor: palette.value.surface, borderWidth: 2 },
    },
  }
})
</script>

<template>
  <div class="row">
    <template v-if="names.length > 2">
      <NSelect
        v-for="(label, axis) in [t('tune.across'), t('tune.up')]"
        :key="axis"
        :value="axes[axis]"
        :options="names.map((name) => ({ value: name, label: name }))"
        :input-props="{ 'aria-label': label }"
        size="small"
        style="width: 130px"
        filterable
        @update:value="setAxis(axis, $event)"
      />
    </template>
    <span class="muted fill">{{ t('tune.mapHint') }}</span>
  </div>
  <EChart
    :option="option"
    :label="t('tune.map')"
    :height="axes.length > 1 ? 290 : 150"
    @pick="$emit('pick', cells[$event.dataIndex].point)"
  />
</template>

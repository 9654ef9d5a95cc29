<script setup lang="ts">
import type { ECElementEvent, EChartsOption } from 'echarts'
import { computed } from 'vue'
import type { ValidatedRow } from '@engine/tuning/accuracy/model-rows'
import { colorOf } from '@renderer/colors'
import EChart from '@renderer/components/EChart.vue'
import { formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { palette } from '@renderer/theme'

const NAME_LENGTH = 70

const { rows, field } = defineProps<{
  rows: ValidatedRow[]
  field: 'modelUs' | 'rooflineUs'
  label: string
}>()
const emit = defineEmits<{ pick: [row: ValidatedRow] }>()
const rowOf = (event: unknown): ValidatedRow | undefined => rows[(event as { value: number[] }).value[2]]

const option = computed((): EChartsOption => {
  const powers = rows.flatMap(({ measuredUs, modelUs }) => [Math.log10(measuredUs), Math.log10(modelUs)])
  const [min, max] = [10 ** Math.floor(Math.min(...powers)), 10 ** Math.ceil(Math.max(...powers))]
  const axis = { type: 'log', min, max, axisLabel: { formatter: (us: number) => formatUs(us) } } as const
  const groups = [true, false].map((fitted) => ({
    fitted,
    name: t(fitted ? 'accuracy.fitted' : 'accuracy.heldOut'),
  }))
  return {
    legend: { data: groups.map(({ name }) => name) },
    tooltip: {
      formatter(event) {
        const row = rowOf(event)
        if (!row) return ''
        const times = { measured: formatUs(row.measuredUs), model: formatUs(row[field]) }
        return `${row.name.slice(0, NAME_LENGTH)}\n${t('accuracy.point', times)}`
      },
    },
    xAxis: { ...axis, name: t('accuracy.measured'), nameLocation: 'middle', nameGap: 24 },
    yAxis: axis,
    series: [
      {
        type: 'line',
        silent: true,
        symbol: 'none',
        lineStyle: { color: palette.value.muted, width: 1, type: 'dashed' },
        data: [
          [min, min],
          [max, max],
        ],
      },
      ...groups.map(({ fitted, name }) => ({
        type: 'scatter' as const,
        name,
        color: colorOf(fitted ? 'mte2' : 'cube'),
        symbolSize: 6,
        // A time below the axis stands on it.
        data: rows.flatMap((row, at) =>
          row.fitted === fitted ? [[row.measuredUs, Math.max(min, row[field]), at]] : [],
        ),
      })),
    ],
  }
})

function pick(event: ECElementEvent): void {
  const row = rowOf(event)
  if (row) emit('pick', row)
}
</script>

<template>
  <EChart :option="option" :height="280" :label="label" @pick="pick" />
</template>

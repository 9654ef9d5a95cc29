<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed } from 'vue'
import type { CoreLoad } from '@engine/analysis/capture/core-load'
import { colorOf, SERIES_COLORS } from '@renderer/colors'
import EChart from '@renderer/components/EChart.vue'
import { formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { tooltipText } from './chart-text'

/** Without `pipe`, a bar is the core's whole time. */
const { subCores, pipe } = defineProps<{ subCores: CoreLoad['subCores']; pipe?: string }>()
const emit = defineEmits<{ pick: [block: number] }>()
const blocks = computed(() => [...new Set(subCores.map(({ block }) => block))])

function describe(core: CoreLoad['subCores'][number]): string {
  return tooltipText(
    `${t('capture.cores.block', { block: core.block })}, ${core.name}: ${formatUs(core.timeUs)}`,
    ...Object.entries(core.pipes).map(
      ([name, load]) => `${name}: ${formatUs(load.busyUs)} (${formatPercent(load.ratio)})`,
    ),
  )
}

const option = computed((): EChartsOption => ({
  legend: {},
  xAxis: {
    type: 'category',
    data: blocks.value,
    name: t('capture.columns.block'),
    nameLocation: 'middle',
    nameGap: 24,
  },
  yAxis: { type: 'value', splitNumber: 4, axisLabel: { formatter: (us: number) => formatUs(us) } },
  series: Array.from(
    Map.groupBy(subCores, ({ name }) => name),
    ([name, cores], at) => ({
      type: 'bar',
      name,
      color: name.endsWith('0') ? colorOf(name.slice(0, -1)) : SERIES_COLORS[(at + 3) % SERIES_COLORS.length],
      barMaxWidth: 28,
      data: cores.map((core) => [
        blocks.value.indexOf(core.block),
        pipe ? core.pipes[pipe]?.busyUs : core.timeUs,
      ]),
      tooltip: { formatter: ({ dataIndex }) => describe(cores[dataIndex]) },
    }),
  ),
}))
</script>

<template>
  <EChart
    :option="option"
    :height="200"
    :label="t('capture.cores.load')"
    @pick="emit('pick', blocks[($event.data as number[])[0]])"
  />
</template>

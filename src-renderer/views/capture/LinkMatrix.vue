<script setup lang="ts">
import type { EChartsOption } from 'echarts'
import { computed, ref } from 'vue'
import type { LinkTotal } from '@engine/analysis/capture/links'
import DataTable from '@renderer/components/DataTable.vue'
import EChart from '@renderer/components/EChart.vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { formatBytes, formatNumber, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { palette } from '@renderer/theme'
import { tooltipText } from './chart-text'
import ChoiceButtons from './ChoiceButtons.vue'
import { columnOf, formatRate } from './columns'

/** Below this, a link's rate shows its latency and says nothing of its health. */
const TELLING_BYTES = 1e6
const LABELLED_RANKS = 12
const FORMATS = { gbPerSecond: formatRate, bytes: formatBytes, transitUs: formatUs }
const FIGURES = ['gbPerSecond', 'bytes', 'transitUs'] as const

const { links } = defineProps<{ links: LinkTotal[] }>()
const figure = ref<(typeof FIGURES)[number]>('gbPerSecond')

/** Where two ranks are joined in several ways, the cell shows the one that carried most. */
const cells = computed(() => {
  const placed = links.filter(({ group }) => group === undefined).toSorted((a, b) => a.bytes - b.bytes)
  return [...new Map(placed.map((link) => [`${link.sourceRank}>${link.targetRank}`, link])).values()]
})
const [sources, targets] = (['sourceRank', 'targetRank'] as const).map((end) =>
  computed(() => [...new Set(cells.value.map((link) => link[end]!))].sort((a, b) => a - b)),
)

function labelOf(link: LinkTotal): string {
  const isCrowded = targets.value.length > 6 && figure.value === 'gbPerSecond'
  return isCrowded ? formatNumber(link.gbPerSecond, 3) : FORMATS[figure.value](link[figure.value])
}

function describe(link: LinkTotal): string {
  return tooltipText(
    `${link.sourceRank} → ${link.targetRank} (${link.transport})`,
    ...FIGURES.map((field) => `${t(`capture.columns.${field}`)}: ${FORMATS[field](link[field])}`),
  )
}

const option = computed((): EChartsOption => {
  const { raised, selected, surface, muted, text, accent } = palette.value
  const isTelling = (link: LinkTotal): boolean =>
    link.sourceRank !== link.targetRank && link.bytes >= TELLING_BYTES
  const groups = [cells.value.filter(isTelling), cells.value.filter((link) => !isTelling(link))]
  const max = groups[0].reduce((largest, link) => Math.max(largest, link[figure.value] ?? 0), 1e-9)
  return {
    grid: { top: 44, left: 48, right: 8 },
    xAxis: {
      type: 'category',
      position: 'top',
      data: targets.value,
      name: t('capture.columns.targetRank'),
      nameLocation: 'middle',
      nameGap: 26,
    },
    yAxis: {
      type: 'category',
      inverse: true,
      data: sources.value,
      name: t('capture.columns.sourceRank'),
      nameLocation: 'middle',
      nameGap: 30,
    },
    visualMap: [
      { show: false, seriesIndex: 0, min: 0, max, inRange: { color: [selected, `${accent}99`] } },
      { show: false, seriesIndex: 1, min: 0, max, inRange: { color: [raised, raised] } },
    ],
    series: groups.map((group, at) => ({
      type: 'heatmap',
      data: group.map((link) => [
        targets.value.indexOf(link.targetRank!),
        sources.value.indexOf(link.sourceRank!),
        link[figure.value] ?? 0,
      ]),
      itemStyle: { borderColor: surface, borderWidth: targets.value.length > 32 ? 0 : 2 },
      label: {
        show: targets.value.length <= LABELLED_RANKS,
        color: at === 0 ? text : muted,
        formatter: ({ dataIndex }) => labelOf(group[dataIndex]),
      },
      tooltip: { formatter: ({ dataIndex }) => describe(group[dataIndex]) },
    })),
  }
})

const columns = [
  columnOf('sourceRank', 'plain'),
  columnOf('targetRank', 'plain'),
  { ...columnOf('transport'), width: 80 },
  columnOf('bytes', 'bytes'),
  columnOf('transitUs', 'us'),
  columnOf('gbPerSecond', 'GB/s'),
]
</script>

<template>
  <EmptyState
    v-if="links.length === 0"
    :title="t('capture.links.none')"
    :hint="t('capture.links.noneHint')"
  />
  <div v-else class="columns">
    <SectionCard
      :title="t(figure === 'gbPerSecond' ? 'capture.links.bandwidth' : `capture.columns.${figure}`)"
    >
      <template #actions>
        <ChoiceButtons v-model="figure" :choices="FIGURES" messages="capture.columns" />
      </template>
      <EChart
        v-if="cells.length > 0"
        :option="option"
        :height="Math.min(520, 60 + 80 * sources.length)"
        :label="t('capture.links.matrix')"
      />
      <p class="muted">{{ t('capture.links.hint') }}</p>
      <p v-if="links.some(({ group }) => group !== undefined)" class="warning">
        {{ t('capture.links.unplaced') }}
      </p>
    </SectionCard>
    <DataTable :name="t('capture.ranks.view.links')" :columns="columns" :rows="links" :max-rows="21" />
  </div>
</template>

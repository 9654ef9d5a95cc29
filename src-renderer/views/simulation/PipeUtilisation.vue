<script setup lang="ts">
import { computed } from 'vue'
import { colorOf } from '@renderer/colors'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import ShareBar from '@renderer/components/ShareBar.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatBytes, formatNumber, formatPercent, formatQuantity, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import type { RunInfo } from '../view'
import { pipeShares, type PipeShare } from './pipe-shares'

const { run } = defineProps<{ run: RunInfo }>()
const simulation = useQuery('getSimulation', () => ({ run: run.run }))
const usage = computed(() => simulation.value?.usage)
const runNs = run.durationUs * 1e3
const rows = computed(() => pipeShares(usage.value?.pipes ?? [], runNs))
const links = computed(() => usage.value?.links.filter(({ bytes }) => bytes > 0))
const readBytes = computed(
  () => (usage.value?.cache?.readHitBytes ?? 0) + (usage.value?.cache?.readMissBytes ?? 0),
)
const rateText = (bytesPerNs: number): string => formatQuantity(bytesPerNs * 1e9, 'B/s')

const columns = computed((): TableColumn<PipeShare>[] => {
  const column = (key: string): TableColumn<PipeShare> => ({ key, title: t(`simulation.columns.${key}`) })
  return [
    { ...column('pipe'), width: 110 },
    { ...column('coreKind'), width: 110 },
    { ...column('cores'), width: 70, format: formatNumber },
    { ...column('busy'), width: 300, format: formatPercent },
    { ...column('busiest'), format: formatPercent },
    { ...column('contended'), format: formatPercent },
    { ...column('waiting'), format: formatPercent },
    { ...column('mainWait'), value: ({ mainWait }) => mainWait && t(`timeline.causes.${mainWait}`) },
  ]
})
</script>

<template>
  <CallStatus :call="simulation" />
  <template v-if="usage">
    <DataTable :name="t('simulation.utilisation')" :columns="columns" :rows="rows" :max-rows="14">
      <template #cell-busy="{ row }"><ShareBar :share="row.busy" :color="colorOf(row.pipe)" /></template>
      <template #footer>· {{ t('simulation.sharesHint') }}</template>
    </DataTable>
    <div class="figures">
      <KeyFigure
        v-for="link in links"
        :key="link.name"
        :label="t('simulation.linkLoad', { link: link.name })"
        :value="formatPercent(link.bytes / runNs / link.peakBytesPerNs)"
        :note="
          t('simulation.ofPeak', { rate: rateText(link.bytes / runNs), peak: rateText(link.peakBytesPerNs) })
        "
        :formula="t('simulation.linkFormula')"
        :working="`${formatQuantity(link.bytes, 'B')} ÷ ${formatUs(run.durationUs)} ÷ ${rateText(link.peakBytesPerNs)}`"
      />
      <KeyFigure
        v-if="usage.cache && readBytes > 0"
        :label="t('simulation.cacheHits')"
        :value="formatPercent(usage.cache.readHitBytes / readBytes)"
        :note="t('simulation.writtenBack', { bytes: formatBytes(usage.cache.writeBackBytes) })"
        :formula="t('simulation.cacheFormula')"
        :working="`${formatBytes(usage.cache.readHitBytes)} ÷ ${formatBytes(readBytes)}`"
      />
    </div>
  </template>
</template>

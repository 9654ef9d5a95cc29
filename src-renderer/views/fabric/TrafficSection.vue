<script setup lang="ts">
import type { CollectiveSummary } from '@engine/run/fabric'
import DataTable from '@renderer/components/DataTable.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatNumber, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { runRoute } from '@renderer/routes'
import type { RunInfo } from '../view'
import TrafficFigures from './TrafficFigures.vue'

defineProps<{ run: RunInfo }>()
const columns: TableColumn<CollectiveSummary>[] = [
  { key: 'name', title: t('fabric.collective') },
  { key: 'calls', title: t('fabric.calls'), format: formatNumber, width: 70 },
  { key: 'ranks', title: t('fabric.ranks'), format: formatNumber, width: 70 },
  { key: 'flows', title: t('fabric.flowCount'), format: formatNumber, width: 90 },
  { key: 'simulatedUs', title: t('fabric.simulated'), format: formatUs, unit: 'us', width: 100 },
  { key: 'predictedUs', title: t('fabric.closedForm'), format: formatUs, unit: 'us', width: 110 },
]
</script>

<template>
  <TrafficFigures :run="run" />
  <DataTable
    v-if="run.fabric?.collectives.length"
    :name="t('fabric.collectives')"
    :columns="columns"
    :rows="run.fabric.collectives"
    :max-rows="6"
  />
  <RouterLink :to="runRoute(run.run, 'fabric')">{{ t('fabric.open') }}</RouterLink>
</template>

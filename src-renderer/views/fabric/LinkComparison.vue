<script setup lang="ts">
import type { LinkComparison } from '@engine/tuning/estimate/communication'
import DataTable from '@renderer/components/DataTable.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatBytes, formatNumber, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'

defineProps<{ links: LinkComparison[] }>()
const rate = { format: (gbPerSecond: number): string => formatNumber(gbPerSecond, 3), width: 130 }
const time = { format: formatUs, unit: 'us', width: 100 }
const columns: TableColumn<LinkComparison>[] = [
  { key: 'name', title: t('fabric.collective') },
  { key: 'transports', title: t('fabric.type'), width: 90 },
  { key: 'bytes', title: t('fabric.bytes'), format: formatBytes, unit: 'B', width: 90 },
  { key: 'measuredUs', title: t('fabric.withWaits'), ...time },
  { key: 'transitUs', title: t('fabric.inTransit'), ...time },
  { key: 'modelUs', title: t('fabric.simulated'), ...time },
  { key: 'measuredGbPerSecond', title: t('fabric.measuredRate'), ...rate },
  { key: 'modelGbPerSecond', title: t('fabric.simulatedRate'), ...rate },
]
</script>

<template>
  <SectionCard
    v-if="links.length > 0"
    :title="t('fabric.communication')"
    :hint="t('fabric.communicationHint')"
  >
    <DataTable :name="t('fabric.communication')" :columns="columns" :rows="links" :max-rows="8" />
  </SectionCard>
</template>

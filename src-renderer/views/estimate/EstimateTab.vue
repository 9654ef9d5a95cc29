<script setup lang="ts">
import { NButton, NSelect } from 'naive-ui'
import { computed, ref } from 'vue'
import type { CacheMode } from '@engine/tuning/estimate/schedule'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn, TableSort } from '@renderer/components/table'
import { engineText } from '@renderer/engine-text'
import { formatChange, formatNumber, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useCall } from '@renderer/use-call'
import ChipSelect from '../accuracy/ChipSelect.vue'
import TrustLabel from '../accuracy/TrustLabel.vue'
import { useOpenAsRun } from '../accuracy/use-open-as-run'
import LinkComparison from '../fabric/LinkComparison.vue'
import type { RunInfo } from '../view'
import EstimateFigures from './EstimateFigures.vue'
import { operatorRows, useEstimates, type OperatorRow } from './estimates'
import TypeChart from './TypeChart.vue'

const CACHE_MODES: CacheMode[] = ['sequence', 'cold', 'warm']

const { run } = defineProps<{ run: RunInfo }>()
const { byRun } = useEstimates()
const estimate = computed(() => byRun.get(run.run))
const chip = ref(estimate.value?.requests[0]?.chip ?? run.chip)
const cache = ref(estimate.value?.cache ?? 'sequence')
const estimating = useCall('estimate')
const opening = useOpenAsRun()

async function start(): Promise<void> {
  const result = await estimating.run({ run: run.run, chip: chip.value, cache: cache.value })
  if (result) byRun.set(result.run, result)
}

function open({ request, type }: OperatorRow): void {
  if (request === undefined || !estimate.value) return
  void opening.run({ ...estimate.value.requests[request], name: `${type} on ${estimate.value.chip}` })
}

const rows = computed(() => operatorRows(estimate.value?.tasks ?? []))
const sort = ref<TableSort>({ key: 'roomUs', descending: true })
const time = (key: string, title: string, format = formatUs): TableColumn<OperatorRow> => ({
  key,
  title: t(`estimate.${title}`),
  format,
  unit: 'us',
})
const columns: TableColumn<OperatorRow>[] = [
  { key: 'operator', title: t('estimate.operator') },
  { key: 'count', title: t('estimate.count'), format: formatNumber, width: 72 },
  time('measuredUs', 'measured'),
  time('modelUs', 'simulated'),
  time('predictedUs', 'predicted'),
  time('rooflineUs', 'roofline'),
  time('roomUs', 'room', (us) => formatChange(us, formatUs)),
]
</script>

<template>
  <div class="page">
    <form class="row" @submit.prevent="start">
      <ChipSelect v-model="chip" />
      <NSelect
        v-model:value="cache"
        style="flex: 0 0 260px"
        :options="CACHE_MODES.map((value) => ({ value, label: t(`estimate.cache.${value}`) }))"
        :aria-label="t('estimate.cacheMode')"
      />
      <NButton type="primary" attr-type="submit" :disabled="!chip || estimating.running">{{
        t('estimate.start')
      }}</NButton>
    </form>
    <CallStatus :call="estimating" />
    <CallStatus :call="opening" />
    <template v-if="estimate">
      <SectionCard v-if="estimate.compute.modelUs > 0" :title="t('estimate.on', { chip: estimate.chip })">
        <EstimateFigures :estimate="estimate" />
        <TypeChart :by-type="estimate.byType" />
        <TrustLabel :trust="estimate.trust" />
      </SectionCard>
      <p v-else class="warning">{{ t('estimate.nothingModelled') }}</p>
      <SectionCard :title="t('estimate.operators')" :hint="t('estimate.operatorsHint')">
        <DataTable
          v-model:sort="sort"
          :name="t('estimate.operators')"
          :columns="columns"
          :rows="rows"
          :max-rows="16"
          @pick="open"
        >
          <template #cell-operator="{ row }">
            <span
              class="ellipsis"
              :class="{ muted: row.reason }"
              :title="engineText(row.reason) || row.operator"
            >
              {{ row.reason ? `${row.type}: ${engineText(row.reason)}` : row.operator }}
            </span>
          </template>
        </DataTable>
      </SectionCard>
      <LinkComparison :links="estimate.links" />
    </template>
    <EmptyState
      v-else-if="!estimating.running"
      :title="t('estimate.empty')"
      :hint="t('estimate.emptyHint')"
    />
  </div>
</template>

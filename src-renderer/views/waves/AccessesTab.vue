<script setup lang="ts">
import { computed, ref } from 'vue'
import type { ListedAccess } from '@main/workbench/calls/waves'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatNumber, formatPercent } from '@renderer/format'
import { t } from '@renderer/i18n'
import TimelineView from '@renderer/timeline/TimelineView.vue'
import { useQuery } from '@renderer/use-call'
import { axisOfRun } from '../timeline/run-axis'
import type { RunInfo } from '../view'
import LanePicture from './LanePicture.vue'

const { run } = defineProps<{ run: RunInfo }>()
const axis = axisOfRun(run.run)
const slice = ref<number>()
const picked = ref<number>()
const lines = useQuery('listAccesses', () => ({ run: run.run }))

const wasteOf = ({ servedBytes, usefulBytes }: ListedAccess): number => servedBytes - usefulBytes
const index = computed(
  () => picked.value ?? lines.value?.toSorted((a, b) => wasteOf(b) - wasteOf(a))[0]?.index,
)
const picture = useQuery(
  'getAccess',
  () => lines.value && { run: run.run, index: index.value, slice: slice.value },
)

const count = (value: number): string => formatNumber(Math.round(value))
const columns: TableColumn<ListedAccess>[] = [
  { key: 'place', title: t('waves.place') },
  { key: 'name', title: t('waves.instruction'), width: 100 },
  { key: 'tensor', title: t('waves.tensor'), width: 62 },
  { key: 'instructions', title: t('waves.count'), format: count, width: 84 },
  {
    key: 'used',
    title: t('waves.used'),
    value: (line) => line.usefulBytes / line.servedBytes,
    format: formatPercent,
    width: 64,
  },
  { key: 'partialSectors', title: t('waves.partialWrites'), format: count, width: 76 },
  { key: 'ways', title: t('waves.ways'), value: ({ ways }) => ways || undefined, format: count, width: 56 },
]

function pick(line: ListedAccess): void {
  picked.value = line.index
  slice.value = undefined
}
</script>

<template>
  <div class="page">
    <CallStatus v-if="lines.failure" :call="lines" />
    <div class="columns">
      <SectionCard :title="t('waves.accesses')" :hint="t('waves.accessesHint')">
        <DataTable
          :name="t('waves.accesses')"
          :columns="columns"
          :rows="lines.value ?? []"
          :max-rows="8"
          :is-selected="(line) => slice === undefined && line.index === index"
          @pick="pick"
        >
          <template #cell-place="{ row }"
            ><span :title="row.place">{{ row.place.replace(/^.*[\\/]/, '') }}</span></template
          >
        </DataTable>
      </SectionCard>
      <SectionCard
        :title="t(picture.value?.memory === 'shared' ? 'waves.lanesOnBanks' : 'waves.lanesOnLines')"
        class="lanes"
      >
        <CallStatus v-if="picture.failure" :call="picture" />
        <LanePicture v-else-if="picture.value" :picture="picture.value" />
        <EmptyState
          v-else-if="picture.value === null"
          :title="t('waves.noLanes')"
          :hint="t('waves.noLanesHint')"
        />
      </SectionCard>
    </div>
    <TimelineView v-model:selected="slice" class="timeline" :run="run.run" :axis="axis" />
  </div>
</template>

<style scoped>
.lanes {
  height: 330px;
}
.timeline {
  flex: 1 0 340px;
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: 6px;
}
</style>

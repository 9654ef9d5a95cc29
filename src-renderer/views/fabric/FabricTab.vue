<script setup lang="ts">
import { computed, ref } from 'vue'
import type { WindowChannel } from '@engine/analysis/fabric-window'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatBytes, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import type { RunInfo } from '../view'
import LatencyCurves from './LatencyCurves.vue'
import LoadChart from './LoadChart.vue'
import TopologyCard from './TopologyCard.vue'
import TrafficFigures from './TrafficFigures.vue'

const { run } = defineProps<{ run: RunInfo }>()
const rank = ref<number>()
const bin = ref(0)
const selected = ref(run.fabric?.busiest[0]?.name)
const fabric = useQuery('getFabric', () => ({ run: run.run, rank: rank.value }))
const simulation = useQuery('getSimulation', () => ({ run: run.run }))
const used = computed(() => fabric.value?.channels.filter(({ busyUs }) => busyUs > 0) ?? [])

const columns: TableColumn<WindowChannel>[] = [
  { key: 'name', title: t('fabric.channel') },
  { key: 'type', title: t('fabric.type'), width: 70 },
  { key: 'busyUs', title: t('fabric.busy'), format: formatUs, unit: 'us', width: 90 },
  { key: 'bytes', title: t('fabric.bytes'), format: formatBytes, unit: 'B', width: 90 },
  { key: 'duplicateBytes', title: t('fabric.duplicate'), format: formatBytes, unit: 'B', width: 100 },
]

function pick({ name, from, to }: WindowChannel): void {
  const { ranks, firstRank, ranksPerWindow } = fabric.value!
  const node = Math.min(from, to)
  selected.value = name
  if (node < ranks && (node < firstRank || node >= firstRank + ranksPerWindow)) rank.value = node
}
</script>

<template>
  <div class="page">
    <TrafficFigures :run="run" with-times />
    <CallStatus v-if="fabric.failure" :call="fabric" />
    <div v-if="fabric.value" class="columns">
      <TopologyCard
        v-model:selected="selected"
        v-model:bin="bin"
        :fabric="fabric.value"
        :duration-us="run.durationUs"
        @window="rank = $event"
      />
      <div v-if="used.length > 0" class="stack">
        <SectionCard :title="t('fabric.load')" :hint="t('fabric.loadHint')">
          <LoadChart :fabric="fabric.value" :bin="bin" :selected="selected" />
        </SectionCard>
        <SectionCard :title="t('fabric.channels')">
          <DataTable
            :name="t('fabric.channels')"
            :columns="columns"
            :rows="used"
            :max-rows="6"
            :is-selected="({ name }) => name === selected"
            @pick="pick"
          />
        </SectionCard>
      </div>
    </div>
    <LatencyCurves v-if="simulation.value?.request.kernel" :run="run" :request="simulation.value.request" />
  </div>
</template>

<script setup lang="ts">
import { NPagination, NSelect } from 'naive-ui'
import { computed, ref } from 'vue'
import type { AlignedPair } from '@engine/analysis/diff/counterparts'
import { colorOf } from '@renderer/colors'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatNs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import ChangeBar from './ChangeBar.vue'
import { placeOf, type SlicePlace } from './comparison'
import DriftChart from './DriftChart.vue'

const PAGE_PAIRS = 5000

const { runs } = defineProps<{ runs: [baseline: string, run: string] }>()
const emit = defineEmits<{ reveal: [place: SlicePlace] }>()
const group = ref<string>()
const page = ref(1)
const picked = ref<number>()
const from = computed(() => (page.value - 1) * PAGE_PAIRS)
const aligning = useQuery('alignRuns', () => ({
  baseline: runs[0],
  run: runs[1],
  group: group.value,
  from: from.value,
  limit: PAGE_PAIRS,
}))
const pairs = computed(() => aligning.value?.pairs ?? [])

const changeNs = ({ baseline, other }: AlignedPair): number => (other?.durNs ?? 0) - (baseline?.durNs ?? 0)
const largestNs = computed(() => Math.max(0, ...pairs.value.map((pair) => Math.abs(changeNs(pair)))))
const statusOf = ({ baseline, other }: AlignedPair): string =>
  baseline && other ? '' : t(`compare.status.${other ? 'added' : 'removed'}`)

const columns = computed((): TableColumn<AlignedPair>[] => {
  const isByLane = aligning.value?.by === 'lane'
  const time = { format: formatNs, unit: 'ns' }
  const text =
    (field: 'name' | 'detail') =>
    ({ baseline, other }: AlignedPair) =>
      [...new Set([baseline?.[field], other?.[field]].filter(Boolean))].join(' → ')
  return [
    ...(isByLane ? [{ key: 'lane', title: t('compare.lane'), width: 90 }] : []),
    {
      key: 'name',
      title: t('compare.kinds.slice.name'),
      value: text('name'),
      width: isByLane ? 130 : undefined,
    },
    {
      key: 'detail',
      title: t(`compare.kinds.${isByLane ? 'line' : 'operator'}.detail`),
      value: text('detail'),
    },
    {
      key: 'baselineStart',
      title: t('compare.startIn', { run: runs[0] }),
      value: ({ baseline }) => baseline?.startNs,
      ...time,
    },
    {
      key: 'start',
      title: t('compare.startIn', { run: runs[1] }),
      value: ({ other }) => other?.startNs,
      ...time,
    },
    {
      key: 'baselineTime',
      title: t('compare.timeIn', { run: runs[0] }),
      value: ({ baseline }) => baseline?.durNs,
      ...time,
    },
    {
      key: 'time',
      title: t('compare.timeIn', { run: runs[1] }),
      value: ({ other }) => other?.durNs,
      ...time,
    },
    { key: 'change', title: t('compare.change'), value: changeNs, ...time, width: 160 },
    { key: 'status', title: '', value: statusOf, width: 76 },
  ]
})

function goTo(pair: number): void {
  picked.value = pair
  page.value = Math.floor(pair / PAGE_PAIRS) + 1
}

function reveal({ baseline, other }: AlignedPair): void {
  const place = placeOf(runs, [baseline?.slice, other?.slice])
  if (place) emit('reveal', place)
}
</script>

<template>
  <div class="stack">
    <CallStatus :call="aligning" />
    <template v-if="aligning.value?.total">
      <div class="row">
        <NSelect
          v-if="aligning.value.groups.length > 1"
          :value="aligning.value.group"
          :options="aligning.value.groups.map((name) => ({ value: name, label: name }))"
          :input-props="{ 'aria-label': t('compare.group') }"
          style="width: 200px"
          filterable
          @update:value="((group = $event), (page = 1), (picked = undefined))"
        />
        <span class="muted fill">{{ t('compare.driftHint', { run: runs[1], baseline: runs[0] }) }}</span>
        <NPagination
          v-if="aligning.value.total > PAGE_PAIRS"
          v-model:page="page"
          :item-count="aligning.value.total"
          :page-size="PAGE_PAIRS"
          size="small"
        />
      </div>
      <DriftChart :drift="aligning.value.drift" @pick="goTo" />
      <DataTable
        class="fill"
        :name="t('compare.views.aligned')"
        :columns="columns"
        :rows="pairs"
        :is-selected="(pair) => picked !== undefined && pair === pairs[picked - from]"
        @pick="reveal"
      >
        <template #cell-lane="{ row }">
          <span class="swatch" :style="{ background: colorOf(row.colorKey ?? row.lane) }" /> {{ row.lane }}
        </template>
        <template #cell-change="{ row }"
          ><ChangeBar :us="changeNs(row) / 1000" :largest-us="largestNs / 1000"
        /></template>
      </DataTable>
    </template>
    <EmptyState
      v-else-if="aligning.value"
      :title="t('compare.nothingAligned')"
      :hint="t('compare.nothingAlignedHint')"
    />
  </div>
</template>

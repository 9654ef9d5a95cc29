<script setup lang="ts">
import { NRadioButton, NRadioGroup } from 'naive-ui'
import { computed, ref } from 'vue'
import type { NameStatistics, RangeStatistics } from '@engine/run/range-statistics'
import CallStatus from '../components/CallStatus.vue'
import DataTable from '../components/DataTable.vue'
import DerivedNumber from '../components/DerivedNumber.vue'
import type { TableColumn } from '../components/table'
import { formatInstant, formatNs, formatNumber, formatPercent } from '../format'
import { t } from '../i18n'
import { useQuery } from '../use-call'
import { lengthOf } from './time-axis'
import { useTimeline, type SelectedRange } from './timeline-state'

const { range } = defineProps<{ range: SelectedRange }>()
const state = useTimeline()
const query = useQuery('rangeStatistics', () =>
  state.isDragging.value ? undefined : { ...state.source, ...range },
)
const statistics = computed(() => query.value)
const listedBy = ref<'name' | 'lane'>('name')

const text = (name: string): string => t(`timeline.range.${name}`)
const time = (key: string): TableColumn<object> => ({ key, title: text(key), unit: 'ns', format: formatNs })
const count = (): TableColumn<object> => ({
  key: 'count',
  title: text('count'),
  format: formatNumber,
  width: 84,
})

const nameColumns = computed((): TableColumn<NameStatistics>[] => [
  { key: 'name', title: text('name') },
  count(),
  time('summedNs'),
  { ...time('meanNs'), value: (row) => row.summedNs / row.count },
  time('longestNs'),
])
const laneColumns = computed((): TableColumn<RangeStatistics['lanes'][number]>[] => [
  { key: 'lane', title: text('lane'), value: ({ track }) => state.tracks.value[track].id },
  count(),
  time('summedNs'),
  time('busyNs'),
  { key: 'share', title: text('share'), format: formatPercent, value: (row) => row.busyNs / lengthOf(range) },
  time('waitNs'),
])
</script>

<template>
  <div v-if="statistics" class="range fill">
    <div class="stack totals">
      <NRadioGroup v-model:value="listedBy" size="small">
        <NRadioButton value="name">{{ text('byName') }}</NRadioButton>
        <NRadioButton value="lane">{{ text('byLane') }}</NRadioButton>
      </NRadioGroup>
      <dl class="facts">
        <dt>{{ text('from') }}</dt>
        <dd>{{ formatInstant(range.startNs, lengthOf(range) / 1000) }}</dd>
        <dt>{{ text('to') }}</dt>
        <dd>{{ formatInstant(range.endNs, lengthOf(range) / 1000) }}</dd>
        <dt>{{ text('count') }}</dt>
        <dd>{{ formatNumber(statistics.count) }}</dd>
        <dt>{{ text('summedNs') }}</dt>
        <dd><DerivedNumber :value="formatNs(statistics.summedNs)" :formula="text('summedFormula')" /></dd>
        <dt>{{ text('busyNs') }}</dt>
        <dd>
          <DerivedNumber :value="formatNs(statistics.busyNs)" :formula="text('busyFormula')" />
          ({{ formatPercent(statistics.busyNs / lengthOf(range)) }})
        </dd>
        <template v-if="statistics.waitNs > 0">
          <dt>{{ text('waitNs') }}</dt>
          <dd>{{ formatNs(statistics.waitNs) }}</dd>
        </template>
      </dl>
      <p v-if="statistics.skippedNs > 0" class="warning">
        {{ t('timeline.range.skipped', { time: formatNs(statistics.skippedNs) }) }}
      </p>
    </div>
    <DataTable
      v-if="listedBy === 'name'"
      :name="text('byName')"
      :columns="nameColumns"
      :rows="statistics.names"
      @pick="state.select($event.longestSlice)"
    >
      <template v-if="statistics.nameCount > statistics.names.length" #footer>
        {{ t('timeline.range.longestOf', { count: formatNumber(statistics.nameCount) }) }}
      </template>
    </DataTable>
    <DataTable v-else :name="text('byLane')" :columns="laneColumns" :rows="statistics.lanes" />
  </div>
  <div v-else class="page"><CallStatus :call="query" /></div>
</template>

<style scoped>
.range {
  display: grid;
  grid-template: minmax(0, 1fr) / 230px minmax(0, 1fr);
  gap: 12px;
  padding: 8px 12px;
  font-size: 12px;
}
.totals {
  overflow: auto;
}
.totals > * {
  flex: none;
}
</style>

<script setup lang="ts">
import { NPagination } from 'naive-ui'
import { computed, shallowRef, watch } from 'vue'
import { call } from '@renderer/api'
import { colorOf } from '@renderer/colors'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import { cellText, type TableSort } from '@renderer/components/table'
import { download } from '@renderer/download'
import { formatNumber } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useAction, useQuery } from '@renderer/use-call'
import { columnsOfPage, PIPE_RATIO, type CaptureTable, type TableRow } from './columns'

const PAGE_ROWS = 1000
const CSV_ROWS_PER_CALL = 20_000

/** A table that the back end filters and sorts. Give it a new key when its columns change. */
const props = defineProps<{
  run: string
  name: string
  table: CaptureTable
  firstSort?: TableSort
  /** The selected call. The table opens at its page. */
  task?: number
  onPick?: (row: TableRow) => void
}>()
const sort = shallowRef(props.firstSort)
const request = computed(() => ({ run: props.run, table: props.table, sort: sort.value }))
const place = shallowRef<{ offset?: number; aroundTask?: number }>({ aroundTask: props.task })
watch(
  () => JSON.stringify(request.value),
  () => (place.value = {}),
)
const query = useQuery('captureTable', () => ({ ...request.value, ...place.value, limit: PAGE_ROWS }))
const page = computed(() => query.value)
watch(
  () => props.task,
  (task) => {
    if (task !== undefined && !page.value?.rows.some((row) => row.task === task))
      place.value = { aroundTask: task }
  },
)

const columns = computed(() => (page.value ? columnsOfPage(page.value, props.table) : []))
const firstKey = computed(() => columns.value[0].key)
const ratioColumns = computed(() => columns.value.filter(({ unit }) => unit === 'ratio'))

function barStyle(key: string, row: TableRow): Record<string, string> {
  const pipe = PIPE_RATIO.exec(key === 'busiestRatio' ? `${row.busiestPipe}_ratio` : key)?.[2]
  return {
    width: `${Math.min(1, Number(row[key])) * 100}%`,
    background: pipe ? colorOf(pipe) : 'var(--accent)',
  }
}

const exporting = useAction<void, void>(async (_, options) => {
  const [name, wanted] = [props.name, request.value]
  const pieces = [new Blob(['\ufeff'])]
  for (let offset = 0, total = 1; offset < total; offset += CSV_ROWS_PER_CALL) {
    const piece = await call('captureTableCsv', { ...wanted, offset, limit: CSV_ROWS_PER_CALL }, options)
    pieces.push(new Blob([piece.csv]))
    total = piece.total
    options.onProgress?.({ stage: t('common.exportCsv'), fraction: offset / total })
  }
  download(`${name}.csv`, new Blob(pieces))
})
</script>

<template>
  <div class="stack">
    <CallStatus :call="query" />
    <CallStatus :call="exporting" />
    <DataTable
      v-if="page"
      :key="page.offset"
      v-model:sort="sort"
      class="fill"
      :name="name"
      :columns="columns"
      :rows="page.rows"
      :count-text="t('common.rows', { count: formatNumber(page.total) }, page.total)"
      :is-selected="(row) => task !== undefined && row.task === task"
      :on-pick="onPick"
      @export="exporting.run()"
    >
      <template v-if="table.of === 'operators'" #[`cell-${firstKey}`]="{ row }">
        <span v-if="row.flagged" class="warning" :title="t('capture.operators.flagHint')">⚠ </span>
        <span v-if="row[firstKey]">{{ row[firstKey] }}</span>
        <span v-else class="muted">{{ t('capture.operators.notRecorded') }}</span>
      </template>
      <template v-for="column in ratioColumns" :key="column.key" #[`cell-${column.key}`]="{ row }">
        <div class="ratio">
          <span class="bar" :style="barStyle(column.key, row)" />
          <span :class="{ muted: row[column.key] === null }">{{ cellText(column, row) }}</span>
        </div>
      </template>
      <template #footer>
        <NPagination
          v-if="page.total > PAGE_ROWS"
          size="small"
          :page="page.offset / PAGE_ROWS + 1"
          :page-size="PAGE_ROWS"
          :item-count="page.total"
          @update:page="place = { offset: ($event - 1) * PAGE_ROWS }"
        />
      </template>
    </DataTable>
  </div>
</template>

<style scoped>
.ratio {
  position: relative;
}
.bar {
  position: absolute;
  right: 0;
  bottom: 1px;
  height: 3px;
  border-radius: 2px;
}
</style>

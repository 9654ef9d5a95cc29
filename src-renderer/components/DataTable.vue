<script setup lang="ts" generic="Row">
import { useElementSize } from '@vueuse/core'
import { computed, ref, useTemplateRef, watch } from 'vue'
import { downloadTable } from '../exports'
import { t } from '../i18n'
import { useAction } from '../use-call'
import { cellOf, cellText, sortRows, type TableColumn, type TableSort } from './table'

const ROW_PX = 26
const SPARE_ROWS = 8

const props = defineProps<{
  /** Says what the table holds, and names its CSV file. */
  name: string
  columns: TableColumn<Row>[]
  rows: readonly Row[]
  /** The table scrolls past this many rows. Without it, give the table the class `fill` or a height. */
  maxRows?: number
  /** Marks rows. The first one is scrolled into view. */
  isSelected?: (row: Row) => boolean
  /** Called for a click on a row, or Enter: `@pick`. */
  onPick?: (row: Row) => void
  /** For a table whose `rows` are one page of many: `@export` replaces the export, and this text the count. */
  onExport?: () => void
  countText?: string
}>()
const sort = defineModel<TableSort>('sort')
defineSlots<{ [cell: `cell-${string}`]: (props: { row: Row }) => unknown; footer?: () => unknown }>()

const scroller = useTemplateRef('scroller')
const { height } = useElementSize(scroller)
const scrollTop = ref(0)

const sorted = computed(() => {
  const column = props.columns.find(({ key }) => key === sort.value?.key)
  return column ? sortRows(props.rows, column, sort.value!.descending) : props.rows
})
const first = computed(() => Math.max(0, Math.floor(scrollTop.value / ROW_PX) - SPARE_ROWS))
const shown = computed(() =>
  sorted.value.slice(first.value, first.value + Math.ceil(height.value / ROW_PX) + 2 * SPARE_ROWS),
)
/** A Chinese character is about as wide as two letters. */
const titleWidthPx = (title: string): number => 7.5 * title.replace(/\p{Script=Han}/gu, 'xx').length
const gridStyle = computed(() => {
  const widths = props.columns.map(
    ({ width, format, title }) => width ?? (format && Math.max(96, 32 + titleWidthPx(title))),
  )
  return {
    '--columns': widths.map((width) => (width ? `${width}px` : 'minmax(140px, 1fr)')).join(' '),
    minWidth: `${widths.reduce((sum: number, width) => sum + (width ?? 140), 0)}px`,
    height: `${(sorted.value.length + 1) * ROW_PX}px`,
  }
})

function sortBy({ key, format }: TableColumn<Row>): void {
  sort.value = { key, descending: sort.value?.key === key ? !sort.value.descending : format !== undefined }
}

function sortOf({ key }: TableColumn<Row>): 'descending' | 'ascending' | undefined {
  if (sort.value?.key === key) return sort.value.descending ? 'descending' : 'ascending'
}

function focusRow(event: KeyboardEvent, side: 'nextElementSibling' | 'previousElementSibling'): void {
  event.preventDefault()
  ;((event.target as Element)[side] as HTMLElement | null)?.focus()
}

const exporting = useAction<void, void>(() => {
  const columns = props.columns.filter(({ title }) => title)
  return downloadTable(
    props.name,
    columns.map(({ title, unit }) => (unit ? `${title} (${unit})` : title)),
    sorted.value.map((row) => columns.map((column) => cellOf(column, row) ?? null)),
  )
})

const selectedRow = computed(() => props.isSelected && props.rows.find(props.isSelected))
watch([selectedRow, () => height.value > 0], ([row]) => {
  if (row === undefined) return
  const isInView = (index: number): boolean =>
    index * ROW_PX >= scrollTop.value && (index + 1) * ROW_PX < scrollTop.value + height.value
  if (shown.value.some((other, at) => props.isSelected?.(other) && isInView(first.value + at))) return
  scroller.value?.scrollTo({ top: sorted.value.indexOf(row) * ROW_PX - height.value / 3 })
})
</script>

<template>
  <div class="data-table">
    <div
      ref="scroller"
      class="scroller"
      tabindex="0"
      :style="{ maxHeight: maxRows && `${(maxRows + 1.5) * ROW_PX}px` }"
      @scroll="scrollTop = scroller!.scrollTop"
    >
      <div role="table" :aria-label="name" :aria-rowcount="rows.length + 1" :style="gridStyle">
        <div role="row" class="head" :style="{ marginBottom: `${first * ROW_PX}px` }">
          <div
            v-for="column in columns"
            :key="column.key"
            role="columnheader"
            :class="{ number: column.format }"
            :aria-sort="sortOf(column)"
          >
            <button v-if="column.title" class="ellipsis" :title="column.title" @click="sortBy(column)">
              {{ column.title }}
            </button>
          </div>
        </div>
        <div
          v-for="(row, index) in shown"
          :key="first + index"
          role="row"
          :class="{ selected: isSelected?.(row), pickable: onPick }"
          :tabindex="onPick && 0"
          @click="onPick?.(row)"
          @keydown.enter.self="onPick?.(row)"
          @keydown.down.self="focusRow($event, 'nextElementSibling')"
          @keydown.up.self="focusRow($event, 'previousElementSibling')"
        >
          <div
            v-for="column in columns"
            :key="column.key"
            role="cell"
            class="ellipsis"
            :class="{ number: column.format }"
            :title="cellText(column, row)"
          >
            <slot :name="`cell-${column.key}`" :row="row">{{ cellText(column, row) }}</slot>
          </div>
        </div>
      </div>
    </div>
    <div class="foot row muted">
      <span>{{
        countText ?? t('common.rows', { count: rows.length.toLocaleString('en-US') }, rows.length)
      }}</span>
      <span class="fill"><slot name="footer" /></span>
      <span v-if="exporting.failure" class="bad">{{ exporting.failure.message }}</span>
      <button
        type="button"
        class="link"
        :disabled="exporting.running"
        @click="onExport ? onExport() : exporting.run()"
      >
        {{ t('common.exportCsv') }}
      </button>
    </div>
  </div>
</template>

<style scoped>
.data-table {
  display: flex;
  flex-direction: column;
  min-width: 0;
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--surface);
}
.scroller {
  flex: 1 1 auto;
  min-height: 0;
  overflow: auto;
  overflow-anchor: none;
  scroll-padding-top: 26px;
}
[role='row'] {
  display: grid;
  grid-template-columns: var(--columns);
  height: 26px;
  border-bottom: 1px solid var(--grid);
  line-height: 25px;
}
[role='row'] > div {
  padding: 0 8px;
}
[role='row']:hover,
.head {
  background: var(--raised);
}
[role='row'].selected {
  background: var(--selected);
}
.pickable {
  cursor: pointer;
}
.number {
  text-align: right;
}
.head {
  position: sticky;
  top: 0;
  z-index: 1;
}
.head button {
  display: block;
  width: 100%;
  padding: 0;
  border: 0;
  background: none;
  color: var(--muted);
  font: inherit;
  font-size: 12px;
  font-weight: 600;
  text-align: inherit;
  cursor: pointer;
}
[aria-sort='ascending'] button::before {
  content: '↑ ';
}
[aria-sort='descending'] button::before {
  content: '↓ ';
}
.foot {
  padding: 2px 8px;
  font-size: 12px;
}
</style>

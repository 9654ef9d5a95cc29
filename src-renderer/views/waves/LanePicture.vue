<script setup lang="ts">
import { computed } from 'vue'
import type { AccessPicture, AccessRow } from '@engine/analysis/waves/access-picture'
import { colorOf } from '@renderer/colors'
import { formatBytes } from '@renderer/format'
import { t } from '@renderer/i18n'

const { picture } = defineProps<{ picture: AccessPicture }>()
const isShared = computed(() => picture.memory === 'shared')
const columns = computed(() => Array.from({ length: picture.rowBytes / picture.columnBytes }, (_, at) => at))

const summary = computed(() => {
  const {
    tensor,
    transactions,
    bankCycles: cycles,
    ways,
    lines,
    usefulBytes,
    rowBytes,
    isWrite,
    partialSectors,
  } = picture
  if (isShared.value)
    return `${t('waves.banksSummary', { transactions, cycles })}: ${ways > 1 ? t('waves.conflict', { ways }) : t('waves.noConflict')}`
  const asked = t('waves.linesSummary', {
    useful: formatBytes(usefulBytes),
    lines,
    line: formatBytes(rowBytes),
  })
  return `${tensor}: ${asked}${isWrite && partialSectors > 0 ? `; ${t('waves.partialSummary', partialSectors)}` : ''}`
})

const labelOf = ({ address, transaction = 0, cycle = 0 }: AccessRow): string =>
  address === undefined
    ? t('waves.cycle', { transaction: transaction + 1, cycle: cycle + 1 })
    : `0x${address.toString(16)}`

const span = (fromByte: number, bytes: number): Record<string, string> => ({
  left: `${(100 * fromByte) / picture.rowBytes}%`,
  width: `${(100 * bytes) / picture.rowBytes}%`,
})
</script>

<template>
  <p>{{ summary }}</p>
  <div class="picture" tabindex="0">
    <div class="line heading muted">
      <span>{{ t(isShared ? 'waves.bank' : 'waves.byte') }}</span>
      <div>
        <span
          v-for="at in columns"
          :key="at"
          :class="{ start: !isShared }"
          :style="span(at * picture.columnBytes, picture.columnBytes)"
          >{{ isShared ? at : at * picture.columnBytes }}</span
        >
      </div>
    </div>
    <div v-for="(row, nth) in picture.rows" :key="nth" class="line">
      <span :class="row.cycle ? 'bad' : 'muted'">{{ labelOf(row) }}</span>
      <div class="bytes" :style="{ backgroundSize: `${100 / columns.length}% 100%` }">
        <span
          v-for="start in row.partialBytes"
          :key="`partial ${start}`"
          class="partial"
          :style="span(start, picture.columnBytes)"
        />
        <span
          v-for="({ fromByte, bytes, lanes }, at) in row.cells"
          :key="at"
          class="cell"
          :style="{ ...span(fromByte, bytes), background: colorOf(isShared ? 'shared' : 'global') }"
          :title="t('waves.lanes', { lanes: lanes.join(', ') })"
          >{{ lanes[0] }}{{ lanes.length > 1 ? '+' : '' }}</span
        >
      </div>
    </div>
  </div>
</template>

<style scoped>
.picture {
  max-height: 250px;
  overflow: auto;
  font-size: 10px;
  line-height: 16px;
}
.line {
  display: grid;
  grid-template-columns: 68px minmax(420px, 1fr);
  height: 18px;
}
.heading {
  position: sticky;
  top: 0;
  z-index: 1;
  background: var(--surface);
}
.line > div {
  position: relative;
  height: 16px;
}
.line > div > span {
  position: absolute;
  height: 100%;
  overflow: hidden;
  text-align: center;
}
.line > div > .start {
  text-align: left;
}
.bytes {
  background: linear-gradient(to right, var(--border) 1px, var(--raised) 1px);
}
.cell {
  border-right: 1px solid var(--surface);
  color: #14181f;
}
.partial {
  border-right: 2px solid var(--surface);
  background: var(--bad);
  opacity: 0.35;
}
</style>

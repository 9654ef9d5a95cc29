<script setup lang="ts">
import { computed } from 'vue'
import type { Component } from '@engine/analysis/roofline/component'
import type { Roofline } from '@engine/analysis/roofline/roofline'
import { colorOf } from '@renderer/colors'
import DataTable from '@renderer/components/DataTable.vue'
import DerivedNumber from '@renderer/components/DerivedNumber.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatNs, formatPercent } from '@renderer/format'
import { t } from '@renderer/i18n'

const { roofline } = defineProps<{ roofline: Roofline }>()
const rows = computed(() => roofline.components.toSorted((a, b) => b.utilisation - a.utilisation))

/** Each ratio's numerator and denominator. */
const RATIOS = {
  utilisation: ({ idealNs }: Component) => [idealNs, roofline.timeNs],
  efficiency: ({ idealNs, activeNs }: Component) => [idealNs, activeNs],
  timeRatio: ({ activeNs }: Component) => [activeNs, roofline.timeNs],
}

function workOf({ role, limitedBy, isAssumed, loads }: Component): string {
  if (role === 'link') return t('diagnosis.sharedLink')
  if (limitedBy) return t('diagnosis.limitedBy', { link: limitedBy })
  return isAssumed ? t('diagnosis.assumed') : loads.map(({ name }) => name).join(', ')
}

const columns: TableColumn<Component>[] = [
  { key: 'name', title: t('diagnosis.columns.component'), width: 116 },
  ...Object.keys(RATIOS).map((key) => ({
    key,
    title: t(`diagnosis.columns.${key}`),
    format: formatPercent,
    width: 92,
  })),
  { key: 'work', title: t('diagnosis.columns.work'), value: workOf },
]
</script>

<template>
  <DataTable
    :name="t('diagnosis.components')"
    :columns="columns"
    :rows="rows"
    :max-rows="14"
    :is-selected="({ name }) => name === roofline.component"
  >
    <template #cell-name="{ row }">
      <span
        class="swatch"
        :style="{ background: row.role === 'link' ? 'var(--border)' : colorOf(row.pipe) }"
      />
      {{ row.name }}
    </template>
    <template v-for="(terms, key) in RATIOS" :key="key" #[`cell-${key}`]="{ row }">
      <DerivedNumber
        :value="formatPercent(row[key])"
        :formula="t(`diagnosis.formulas.${key}`)"
        :working="terms(row).map(formatNs).join(' ÷ ')"
      />
    </template>
  </DataTable>
</template>

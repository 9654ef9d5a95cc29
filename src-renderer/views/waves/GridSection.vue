<script setup lang="ts">
import { computed } from 'vue'
import type { GridSummary } from '@engine/profiling/inspections/05-waves'
import DataTable from '@renderer/components/DataTable.vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import type { TableColumn } from '@renderer/components/table'
import { engineText } from '@renderer/engine-text'
import { formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import type { RunInfo } from '../view'
import OccupancyFigures from './OccupancyFigures.vue'

const { run } = defineProps<{ run: RunInfo }>()
const grid = computed(() => run.grid!)

const columns: TableColumn<GridSummary['bounds'][number]>[] = [
  { key: 'name', title: t('waves.bound'), width: 160, value: ({ name }) => engineText(name, 'bound') },
  { key: 'us', title: t('waves.time'), format: formatUs, unit: 'us' },
  { key: 'formula', title: t('waves.from'), value: ({ formula }) => engineText(formula, 'bound') },
]
</script>

<template>
  <div class="figures">
    <KeyFigure
      :label="t('waves.gridSize')"
      :value="t('waves.blockCount', grid.blocks)"
      :note="t('waves.gridNote', { threads: grid.resources.threads, processors: grid.processors })"
    />
    <OccupancyFigures :occupancy="grid.occupancy" />
  </div>
  <RouterLink :to="{ path: '/occupancy', query: { run: run.run, ...grid.resources } }">{{
    t('waves.openCalculator')
  }}</RouterLink>
  <DataTable :name="t('waves.bounds')" :columns="columns" :rows="grid.bounds" :max-rows="6" />
</template>

<script setup lang="ts">
import { computed, ref } from 'vue'
import type { CoreLoad } from '@engine/analysis/capture/core-load'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { formatChange, formatNumber, formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import type { RunInfo } from '../view'
import ChoiceButtons from './ChoiceButtons.vue'
import { columnOf } from './columns'
import CoreChart from './CoreChart.vue'
import MemoryDiagram from './MemoryDiagram.vue'
import OneOrAll from './OneOrAll.vue'

type Core = CoreLoad['subCores'][number]
const TABLES = ['pipes', 'paths', 'counters'] as const

const { run } = defineProps<{ run: RunInfo }>()
const block = ref<number>()
const pipe = ref<string>()
const shownTable = ref<(typeof TABLES)[number]>('pipes')
const query = useQuery('coreLoad', () => ({ run: run.run, block: block.value }))
const load = computed(() => query.value)

const namesIn = (field: 'pipes' | 'counters'): string[] => [
  ...new Set(load.value?.subCores.flatMap((core) => Object.keys(core[field]))),
]
const tables = computed(() => TABLES.filter((name) => name !== 'counters' || namesIn(name).length > 0))

const coreColumns = computed(() => [
  columnOf<Core>('block', 'plain'),
  columnOf<Core>('core', undefined, ({ name }) => name),
  ...(shownTable.value === 'counters'
    ? namesIn('counters').map((name) => ({
        key: name,
        title: name,
        value: (core: Core) => core.counters[name],
        format: (value: number) => formatNumber(value, 7),
      }))
    : [
        columnOf<Core>('timeUs', 'us'),
        ...namesIn('pipes').map((name) => columnOf<Core>(name, 'ratio', (core) => core.pipes[name]?.ratio)),
        columnOf<Core>('l2HitRatio', 'ratio'),
      ]),
])
const pathColumns = [
  columnOf('from'),
  columnOf('to'),
  columnOf('bytes', 'bytes'),
  columnOf('gbPerSecond', 'GB/s'),
  columnOf('peakRatio', 'ratio'),
]
</script>

<template>
  <div class="page">
    <CallStatus :call="query" />
    <EmptyState
      v-if="load?.subCores.length === 0"
      :title="t('capture.cores.none')"
      :hint="t('capture.cores.noneHint')"
    />
    <template v-else-if="load">
      <SectionCard :title="t('capture.cores.load')" :hint="load.name">
        <template #actions>
          <OneOrAll
            v-model="pipe"
            :choices="namesIn('pipes')"
            :all="t('capture.cores.wholeTime')"
            :title-of="(name) => t('capture.cores.busy', { pipe: name })"
          />
        </template>
        <div class="figures">
          <KeyFigure
            :label="t('capture.columns.durationUs')"
            :value="formatUs(load.durationUs)"
            :note="load.type"
          />
          <template v-for="{ kind, count, minUs, meanUs, maxUs, imbalance } in load.kinds" :key="kind">
            <KeyFigure
              :label="t('capture.cores.mean', { kind, count }, count)"
              :value="formatUs(meanUs)"
              :note="`${formatUs(minUs)} – ${formatUs(maxUs)}`"
            />
            <KeyFigure
              :label="t('capture.cores.imbalance', { kind })"
              :value="formatChange(imbalance, formatPercent)"
              :formula="t('capture.cores.imbalanceFormula')"
              :working="`${formatUs(maxUs)} / ${formatUs(meanUs)} − 1`"
            />
          </template>
        </div>
        <CoreChart :sub-cores="load.subCores" :pipe="pipe" @pick="block = $event" />
      </SectionCard>
      <SectionCard
        v-if="load.paths.length > 0"
        :title="t('capture.cores.paths')"
        :hint="t('capture.cores.pathsHint')"
      >
        <template #actions>
          <OneOrAll
            v-model="block"
            :choices="[...new Set(load.subCores.map((core) => core.block))]"
            :all="t('capture.cores.allBlocks')"
            :title-of="(choice) => t('capture.cores.block', { block: choice })"
          />
        </template>
        <MemoryDiagram :paths="load.paths" />
      </SectionCard>
      <SectionCard :title="t('capture.tables.title')" :hint="t(`capture.cores.tableHint.${shownTable}`)">
        <template #actions>
          <ChoiceButtons v-model="shownTable" :choices="tables" messages="capture.cores.table" />
        </template>
        <DataTable
          v-if="shownTable === 'paths'"
          :name="t('capture.cores.paths')"
          :columns="pathColumns"
          :rows="load.paths"
          :max-rows="18"
        />
        <DataTable
          v-else
          :name="t(`capture.cores.table.${shownTable}`)"
          :columns="coreColumns"
          :rows="load.subCores"
          :max-rows="12"
          :is-selected="(core) => core.block === block"
          @pick="block = $event.block"
        />
      </SectionCard>
      <SectionCard v-if="load.advice.length > 0" :title="t('capture.cores.advice')">
        <p v-for="line in load.advice" :key="line">{{ line }}</p>
      </SectionCard>
    </template>
  </div>
</template>

<script setup lang="ts">
import { computed } from 'vue'
import type { CaptureDiagnosis, JudgedOperator } from '@engine/analysis/roofline/measured/capture'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { engineText } from '@renderer/engine-text'
import { formatNumber, formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { runRoute } from '@renderer/routes'
import { useQuery } from '@renderer/use-call'
import { asIndex, useRouteField } from '../capture/use-route-field'
import type { RunInfo } from '../view'
import ComponentTable from './ComponentTable.vue'
import RemedyList from './RemedyList.vue'
import RooflineChart from './RooflineChart.vue'
import ShareStrip from './ShareStrip.vue'
import { thresholds } from './thresholds'
import { VERDICT_COLORS } from './verdict-colors'
import VerdictBanner from './VerdictBanner.vue'

const { run, chip, capture } = defineProps<{ run: RunInfo; chip?: string; capture: CaptureDiagnosis }>()
const taskField = useRouteField('task')
const task = computed(() => asIndex(taskField.value) ?? capture.operators[0]?.task)
const operator = computed(() => capture.operators.find((candidate) => candidate.task === task.value))
const chosen = useQuery('diagnose', () =>
  task.value === undefined
    ? undefined
    : { run: run.run, chip, task: task.value, thresholds: thresholds.value },
)
const roofline = computed(() => chosen.value?.roofline)

const verdictText = (verdict: string): string => t(`roofline.verdicts.${verdict}`)
const parts = computed(() =>
  capture.byVerdict.map(({ verdict, totalUs }) => ({
    name: verdictText(verdict),
    ns: totalUs * 1000,
    color: VERDICT_COLORS[verdict],
  })),
)

const column = (key: string): TableColumn<JudgedOperator> => ({ key, title: t(`diagnosis.columns.${key}`) })
const columns: TableColumn<JudgedOperator>[] = [
  { ...column('type'), width: 200 },
  column('shapes'),
  { ...column('calls'), format: formatNumber, width: 64 },
  { ...column('totalUs'), format: formatUs, unit: 'us' },
  { ...column('headroomUs'), format: formatUs, unit: 'us' },
  { ...column('utilisation'), format: formatPercent },
  { ...column('verdict'), value: ({ verdict }) => verdictText(verdict), width: 190 },
  { ...column('component'), width: 110 },
]
</script>

<template>
  <SectionCard :title="t('diagnosis.byVerdict')">
    <ShareStrip :label="t('diagnosis.byVerdict')" :parts="parts" />
    <p v-for="note in capture.notes" :key="note" class="muted">{{ engineText(note) }}</p>
  </SectionCard>
  <SectionCard
    v-if="capture.operators.length > 0"
    :title="t('diagnosis.fixFirst')"
    :hint="t('diagnosis.fixFirstHint')"
  >
    <DataTable
      :name="t('diagnosis.fixFirst')"
      :columns="columns"
      :rows="capture.operators"
      :max-rows="7"
      :is-selected="(row) => row === operator"
      @pick="taskField = String($event.task)"
    >
      <template #cell-verdict="{ row }">
        <span class="swatch" :style="{ background: VERDICT_COLORS[row.verdict] }" />
        {{ verdictText(row.verdict) }}
      </template>
    </DataTable>
  </SectionCard>
  <CallStatus :call="chosen" />
  <SectionCard
    v-if="roofline"
    :title="operator?.type ?? t('roofline.title')"
    :hint="operator && t('diagnosis.typicalCall')"
  >
    <template #actions>
      <RouterLink :to="runRoute(run.run, 'operators', { task })">{{ t('diagnosis.openCall') }}</RouterLink>
    </template>
    <div class="columns">
      <div class="stack" style="min-width: 0">
        <VerdictBanner :verdict="roofline.verdict" :reason="roofline.reason" :notes="roofline.notes" />
        <ComponentTable :roofline="roofline" />
        <RemedyList :remedies="roofline.remedies" />
      </div>
      <RooflineChart :runs="[{ name: operator?.type ?? run.name, roofline }]" />
    </div>
  </SectionCard>
</template>

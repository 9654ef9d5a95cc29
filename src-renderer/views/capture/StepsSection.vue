<script setup lang="ts">
import { computed } from 'vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import { formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import type { RunInfo } from '../view'
import { columnOf, SPLIT_FIELDS } from './columns'
import SplitChart from './SplitChart.vue'

const { run } = defineProps<{ run: RunInfo }>()
const query = useQuery('stepSplit', () => ({ run: run.run }))
const split = computed(() => query.value)

const rows = computed(() =>
  (split.value?.steps ?? []).map((row) => {
    const step = row.step ? t('capture.steps.one', { step: row.step }) : t('capture.steps.unmarked')
    return { ...row, title: row.subject ? `${step}, ${row.subject}` : step }
  }),
)
const columns = computed(() => [
  { key: 'title', title: t('capture.columns.step') },
  ...[...SPLIT_FIELDS, 'bubbleUs' as const, 'preparingUs' as const]
    .filter((field) => rows.value.some((row) => row[field] !== undefined))
    .map((field) => columnOf(field, 'us')),
])
</script>

<template>
  <CallStatus :call="query" />
  <template v-if="split">
    <div class="figures">
      <KeyFigure
        v-for="field in SPLIT_FIELDS"
        :key="field"
        :label="t(`capture.columns.${field}`)"
        :value="formatUs(split.mean[field])"
        :note="
          field === 'stepUs'
            ? t('capture.steps.meanOf', rows.length)
            : formatPercent(split.mean[field] / split.mean.stepUs)
        "
        :formula="t(`capture.steps.formula.${field}`)"
      />
    </div>
    <SplitChart :bars="rows" />
    <DataTable :name="t('capture.steps.title')" :columns="columns" :rows="rows" :max-rows="8" />
    <p class="muted">{{ t(split.derived ? 'capture.steps.derived' : 'capture.steps.read') }}</p>
  </template>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, ref, watch } from 'vue'
import type { ValidatedRow } from '@engine/tuning/accuracy/model-rows'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { engineText } from '@renderer/engine-text'
import { formatChange, formatNumber, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import AgreementChart from './AgreementChart.vue'
import CalibrateCard from './CalibrateCard.vue'
import { useOpenAsRun } from './use-open-as-run'
import { formatError, useValidations } from './validations'

const { byId, validating } = useValidations()
const listing = useQuery('listStudies', () => ({}))
const studies = computed(() =>
  (listing.value ?? []).map((study) => ({
    ...study,
    title: engineText(study.title),
    description: engineText(study.description),
    result: byId.get(study.id),
  })),
)
type StudyRow = (typeof studies.value)[number]

const missing = computed(() => studies.value.filter(({ result }) => !result).map(({ id }) => id))
const rerun = (): unknown =>
  validating.run(missing.value.length > 0 ? missing.value : studies.value.map(({ id }) => id))
watch(
  () => listing.value,
  () => missing.value.length > 0 && !validating.running && rerun(),
)

const pickedId = ref<string>()
const picked = computed(() => studies.value.find(({ id }) => id === pickedId.value))
const rows = computed(() =>
  (picked.value ? [picked.value] : studies.value).flatMap(({ result }) => result?.rows ?? []),
)
const opening = useOpenAsRun()
const open = ({ request, name, chip }: ValidatedRow): unknown =>
  opening.run({ ...request, name: `${name.slice(0, 120)} on ${chip}` })

const error = (key: string, value: (study: StudyRow) => number | undefined): TableColumn<StudyRow> => ({
  key,
  title: t(`accuracy.${key}`),
  value,
  format: formatError,
  unit: '%',
})
const studyColumns: TableColumn<StudyRow>[] = [
  { key: 'title', title: t('accuracy.study') },
  {
    key: 'rows',
    title: t('accuracy.rows'),
    value: ({ result, rows }) => result?.all.rows ?? rows,
    format: formatNumber,
  },
  error('median', ({ result }) => result?.all.median),
  error('p90', ({ result }) => result?.all.p90),
  error('heldOutMedian', ({ result }) => result?.heldOut?.median),
  error('rooflineMedian', ({ result }) => result?.roofline.median),
]
const rowColumns: TableColumn<ValidatedRow>[] = [
  { key: 'name', title: t('accuracy.row') },
  { key: 'chip', title: t('accuracy.chip'), width: 120 },
  { key: 'measuredUs', title: t('accuracy.measured'), format: formatUs, unit: 'us' },
  { key: 'modelUs', title: t('accuracy.model'), format: formatUs, unit: 'us' },
  {
    key: 'errorPercent',
    title: t('accuracy.error'),
    format: (percent) => formatChange(percent, () => formatError(percent)),
    unit: '%',
  },
  { key: 'rooflineUs', title: t('accuracy.roofline'), format: formatUs, unit: 'us' },
  {
    key: 'fitted',
    title: t('accuracy.use'),
    value: ({ fitted }) => t(fitted ? 'accuracy.fitted' : 'accuracy.heldOut'),
    width: 90,
  },
  { key: 'credit', title: t('accuracy.credit'), width: 200 },
]
</script>

<template>
  <div class="page">
    <div class="row">
      <h1>{{ t('accuracy.title') }}</h1>
      <span class="muted fill">{{ t('accuracy.hint') }}</span>
      <CallStatus :call="validating" />
      <NButton v-if="!validating.running" @click="rerun">{{ t('accuracy.rerun') }}</NButton>
    </div>
    <CallStatus :call="listing" />
    <SectionCard :title="t('accuracy.studies')" :hint="picked?.description ?? t('accuracy.studiesHint')">
      <DataTable
        :name="t('accuracy.studies')"
        :columns="studyColumns"
        :rows="studies"
        :max-rows="8"
        :is-selected="({ id }) => id === pickedId"
        @pick="({ id }) => (pickedId = id === pickedId ? undefined : id)"
      />
      <p v-for="breach in studies.flatMap(({ result }) => result?.breaches ?? [])" :key="breach" class="bad">
        {{ breach }}
      </p>
    </SectionCard>
    <template v-if="rows.length > 0">
      <div class="columns">
        <SectionCard
          v-for="field in ['modelUs', 'rooflineUs'] as const"
          :key="field"
          :title="t(`accuracy.charts.${field}`)"
        >
          <AgreementChart :rows="rows" :field="field" :label="t(`accuracy.charts.${field}`)" @pick="open" />
        </SectionCard>
      </div>
      <CallStatus :call="opening" />
      <SectionCard :title="picked?.title ?? t('accuracy.allRows')" :hint="t('accuracy.rowsHint')">
        <DataTable
          :name="t('accuracy.allRows')"
          :columns="rowColumns"
          :rows="rows"
          :max-rows="12"
          @pick="open"
        />
      </SectionCard>
    </template>
    <CalibrateCard />
  </div>
</template>

<script setup lang="ts">
import { NSelect } from 'naive-ui'
import { computed } from 'vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import ChoiceButtons from '../capture/ChoiceButtons.vue'
import { useRouteField } from '../capture/use-route-field'
import type { RunInfo } from '../view'
import CaptureDiagnosis from './CaptureDiagnosis.vue'
import CriticalPath from './CriticalPath.vue'
import KernelDiagnosis from './KernelDiagnosis.vue'
import SourceCosts from './SourceCosts.vue'
import StallChart from './StallChart.vue'
import ThresholdMenu from './ThresholdMenu.vue'
import { thresholds } from './thresholds'

const VIEWS = ['advice', 'source', 'path', 'stalls'] as const

const { run } = defineProps<{ run: RunInfo }>()
const hasSteps = run.parts.includes('steps')
const isMeasured = run.origin === 'measured'
const [viewField, chip] = [useRouteField('view'), useRouteField('chip')]
const view = computed({
  get: () => (hasSteps && VIEWS.find((name) => name === viewField.value)) || 'advice',
  set: (name) => (viewField.value = name),
})

const diagnosis = useQuery('diagnose', () => ({
  run: run.run,
  chip: chip.value,
  thresholds: thresholds.value,
}))
const costs = useQuery('getCosts', () => (view.value === 'advice' ? undefined : { run: run.run }))
const chips = useQuery('listChips', () => (isMeasured ? {} : undefined))
const chipOptions = computed(() => chips.value?.map(({ id }) => ({ value: id, label: id })))
</script>

<template>
  <div class="page">
    <div class="row">
      <ChoiceButtons v-if="hasSteps" v-model="view" :choices="VIEWS" messages="diagnosis.views" />
      <span class="fill muted ellipsis">{{ hasSteps ? t(`diagnosis.hints.${view}`) : '' }}</span>
      <NSelect
        v-if="isMeasured"
        :value="chip ?? run.chip ?? null"
        :options="chipOptions"
        :placeholder="t('diagnosis.chooseChip')"
        :input-props="{ 'aria-label': t('diagnosis.chooseChip') }"
        size="small"
        filterable
        style="width: 180px"
        @update:value="chip = $event"
      />
      <ThresholdMenu
        v-if="view === 'advice' && diagnosis.value"
        :defaults="diagnosis.value.defaultThresholds"
      />
    </div>
    <CallStatus :call="view === 'advice' ? diagnosis : costs" />
    <template v-if="view === 'advice' && diagnosis.value">
      <KernelDiagnosis v-if="diagnosis.value.roofline" :run="run" :roofline="diagnosis.value.roofline" />
      <CaptureDiagnosis
        v-else-if="diagnosis.value.capture"
        :run="run"
        :chip="chip"
        :capture="diagnosis.value.capture"
      />
      <EmptyState v-else :title="t('diagnosis.noWork')" :hint="t('diagnosis.noWorkHint')" />
    </template>
    <template v-else-if="costs.value">
      <SourceCosts
        v-if="view === 'source'"
        :run="run"
        :lines="costs.value.lines"
        :sources="costs.value.sources"
      />
      <CriticalPath v-else-if="view === 'path'" :run="run" :path="costs.value.criticalPath" />
      <StallChart v-else :stalls="costs.value.stalls" />
    </template>
  </div>
</template>

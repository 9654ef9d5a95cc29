<script setup lang="ts">
import { computed } from 'vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import { formatChange, formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import type { Estimate } from './estimates'

const { estimate } = defineProps<{ estimate: Estimate }>()
const compute = computed(() => estimate.compute)
const unmodelledUs = computed(() => compute.value.measuredUs - compute.value.coveredUs)
const againstMeasured = (us: number, coveredUs = compute.value.coveredUs): string =>
  t('estimate.againstMeasured', { change: formatChange(us / coveredUs - 1, formatPercent) })
</script>

<template>
  <div class="figures">
    <KeyFigure
      :label="t('estimate.measured')"
      :value="formatUs(compute.coveredUs)"
      :note="t('estimate.covered')"
    />
    <KeyFigure
      :label="t('estimate.simulated')"
      :value="formatUs(compute.modelUs)"
      :note="againstMeasured(compute.modelUs)"
    />
    <KeyFigure
      :label="t('estimate.predicted')"
      :value="formatUs(compute.predictedUs)"
      :note="againstMeasured(compute.predictedUs)"
    />
    <KeyFigure
      :label="t('estimate.noModel')"
      :value="formatPercent(unmodelledUs / compute.measuredUs)"
      :note="t('estimate.ofCompute', { time: formatUs(unmodelledUs) })"
    />
    <KeyFigure
      :label="t('estimate.step', { chip: estimate.chip })"
      :value="formatUs(compute.modelUs + unmodelledUs)"
      :note="t('estimate.wasMeasured', { time: formatUs(compute.measuredUs) })"
      :formula="t('estimate.stepFormula')"
      :working="`${formatUs(compute.modelUs)} + ${formatUs(unmodelledUs)}`"
    />
    <KeyFigure
      v-if="estimate.communication.modelUs > 0"
      :label="t('estimate.communication')"
      :value="formatUs(estimate.communication.modelUs)"
      :note="t('estimate.withWaits', { time: formatUs(estimate.communication.coveredUs) })"
    />
  </div>
</template>

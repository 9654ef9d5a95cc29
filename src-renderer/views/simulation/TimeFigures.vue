<script setup lang="ts">
import { computed } from 'vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import { formatChange, formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import type { RunInfo } from '../view'

const { run } = defineProps<{ run: RunInfo }>()
const gapUs = computed(() => run.simulatedUs! - run.predictedUs!)
</script>

<template>
  <KeyFigure
    :label="t('simulation.simulated')"
    :value="formatUs(run.simulatedUs)"
    :note="t(run.extrapolated ? 'simulation.extrapolatedNote' : 'simulation.simulatedNote')"
  />
  <template v-if="run.predictedUs !== undefined">
    <KeyFigure
      :label="t('simulation.predicted')"
      :value="formatUs(run.predictedUs)"
      :note="t('simulation.predictedNote')"
    />
    <KeyFigure
      :label="t('simulation.gap')"
      :value="formatChange(gapUs, formatUs)"
      :note="t('simulation.gapNote', { share: formatChange(gapUs / run.predictedUs, formatPercent) })"
      :formula="t('simulation.gapFormula')"
      :working="`${formatUs(run.simulatedUs)} − ${formatUs(run.predictedUs)}`"
    />
  </template>
</template>

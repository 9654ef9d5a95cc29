<script setup lang="ts">
import CallStatus from '@renderer/components/CallStatus.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { t } from '@renderer/i18n'
import { TimeAxis } from '@renderer/timeline/time-axis'
import TimelineView from '@renderer/timeline/TimelineView.vue'
import { useQuery } from '@renderer/use-call'
import TimeFigures from '../simulation/TimeFigures.vue'
import type { RunInfo } from '../view'
import GapWaterfall from './GapWaterfall.vue'
import LinkShares from './LinkShares.vue'
import ParameterSweep from './ParameterSweep.vue'

const { run } = defineProps<{ run: RunInfo }>()
const simulation = useQuery('getSimulation', () => ({ run: run.run }))
const axis = new TimeAxis()
</script>

<template>
  <div class="page">
    <CallStatus v-if="simulation.failure" :call="simulation" />
    <div class="columns">
      <SectionCard :title="t('prediction.gap')" :hint="t('prediction.gapHint')">
        <div class="figures"><TimeFigures :run="run" /></div>
        <GapWaterfall :run="run" />
      </SectionCard>
      <SectionCard :title="t('prediction.sweep')" :hint="t('prediction.sweepHint')">
        <ParameterSweep v-if="simulation.value?.request.kernel" :request="simulation.value.request" />
      </SectionCard>
    </div>
    <div class="linked">
      <TimelineView class="simulated" :run="run.run" :axis="axis" :title="t('simulation.simulated')" />
      <TimelineView
        v-if="run.parts.includes('predictedTimeline')"
        class="predicted"
        part="predictedTimeline"
        :run="run.run"
        :axis="axis"
        :title="t('simulation.predicted')"
      />
      <LinkShares v-if="simulation.value" :shares="simulation.value.linkShares" :axis="axis" />
    </div>
  </div>
</template>

<style scoped>
.linked {
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--surface);
}
.linked > * + * {
  border-top: 1px solid var(--border);
}
.simulated,
.predicted {
  height: 270px;
}
.linked > :has(.details-panel) {
  height: 440px;
}
</style>

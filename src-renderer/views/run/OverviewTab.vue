<script setup lang="ts">
import KeyFigure from '@renderer/components/KeyFigure.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { engineText } from '@renderer/engine-text'
import { formatNumber, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { chipText } from '../library/run-list'
import { viewsOfRun } from '../registry'
import type { RunInfo } from '../view'
import RunViewHost from './RunViewHost.vue'

defineProps<{ run: RunInfo }>()
</script>

<template>
  <div class="page">
    <SectionCard v-if="run.origin === 'measured'" :title="t('run.summary')">
      <div class="figures">
        <KeyFigure :label="t('run.duration')" :value="formatUs(run.durationUs)" />
        <template v-if="run.tasks > 0">
          <KeyFigure :label="t('run.tasks')" :value="formatNumber(run.tasks)" />
          <KeyFigure
            :label="t('run.taskTime')"
            :value="formatUs(run.taskUs)"
            :formula="t('run.taskTimeFormula')"
          />
        </template>
        <KeyFigure :label="t('run.slices')" :value="formatNumber(run.slices)" />
        <KeyFigure :label="t('run.flows')" :value="formatNumber(run.flows)" />
        <KeyFigure
          :label="t('run.chip')"
          :value="chipText(run) || t('run.unknownChip')"
          :formula="run.chipInferred ? t('run.inferredHint') : undefined"
        />
      </div>
    </SectionCard>
    <SectionCard v-if="run.warnings.length > 0" :title="t('run.warnings')">
      <p v-for="warning in run.warnings" :key="warning" class="warning">{{ engineText(warning) }}</p>
    </SectionCard>
    <SectionCard v-if="run.repairs.length > 0" :title="t('run.repairs')" :hint="t('run.repairsHint')">
      <dl class="facts">
        <template v-for="repair in run.repairs" :key="repair.kind">
          <dt>{{ formatNumber(repair.count) }} × {{ repair.kind }}</dt>
          <dd>{{ engineText(repair.message) }}</dd>
        </template>
      </dl>
    </SectionCard>
    <SectionCard v-for="view in viewsOfRun('overviewSections', run)" :key="view.id" :title="t(view.title)">
      <RunViewHost :view="view" :run="run" />
    </SectionCard>
  </div>
</template>

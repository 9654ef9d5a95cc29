<script setup lang="ts">
import SectionCard from '@renderer/components/SectionCard.vue'
import { engineText } from '@renderer/engine-text'
import { formatNumber } from '@renderer/format'
import { t } from '@renderer/i18n'
import CheckResult from '../simulation/CheckResult.vue'
import type { RunInfo } from '../view'
import { lineRoute, placeText, type Place } from './links'

defineProps<{ run: RunInfo }>()
const placesOf = (sides: Partial<Place>[]): Place[] =>
  sides.filter((side): side is Place => side.file !== undefined)
</script>

<template>
  <SectionCard :title="t('diagnosis.correctness')">
    <p v-if="run.hazardCoverage && run.hazards?.length === 0">
      <strong class="good">{{ t('diagnosis.noHazards') }}</strong>
      {{ t(`diagnosis.coverage.${run.hazardCoverage}`) }}
    </p>
    <div v-for="hazard in run.hazards" :key="hazard.message" role="alert">
      <p>
        <strong class="bad">{{ t(`diagnosis.hazards.${hazard.kind}`) }}</strong>
        {{ engineText(hazard.message) }}
      </p>
      <p class="row">
        <RouterLink
          v-for="(place, at) in placesOf(hazard.sides)"
          :key="at"
          :to="lineRoute(run.run, place)"
          class="mono"
        >
          {{ placeText(place) }}
        </RouterLink>
        <span class="muted">{{
          t('diagnosis.times', { count: formatNumber(hazard.count) }, hazard.count)
        }}</span>
      </p>
    </div>
    <CheckResult v-if="run.check" :run="run" />
    <p v-else class="muted">
      {{ t('diagnosis.notChecked') }}
      <RouterLink :to="{ path: '/new', query: { from: run.run } }">{{ t('simulation.vary') }}</RouterLink>
    </p>
  </SectionCard>
</template>

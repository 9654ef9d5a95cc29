<script setup lang="ts">
import type { Finding } from '@engine/analysis/advice/advise'
import { engineText } from '@renderer/engine-text'
import { formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { sliceRoute } from '@renderer/routes'
import type { RunInfo } from '../view'
import { lineRoute, placeText } from './links'

/** `isBrief` leaves out the evidence and the advice. */
defineProps<{ run: RunInfo; findings: Finding[]; isBrief?: boolean }>()
</script>

<template>
  <ol class="findings">
    <li v-for="finding in findings" :key="finding.rule + finding.title">
      <code class="rule">{{ finding.rule }}</code>
      <div class="fill">
        <h3>{{ engineText(finding.title) }}</h3>
        <template v-if="!isBrief">
          <p class="muted">{{ engineText(finding.evidence) }}</p>
          <p>{{ engineText(finding.advice) }}</p>
        </template>
        <p class="links">
          <RouterLink
            v-for="place in finding.places"
            :key="placeText(place)"
            :to="lineRoute(run.run, place)"
            class="mono"
          >
            {{ placeText(place) }}
          </RouterLink>
          <RouterLink v-if="finding.slice !== undefined" :to="sliceRoute(run.run, finding.slice)">
            {{ t('diagnosis.onTimeline') }}
          </RouterLink>
        </p>
      </div>
      <div class="gain" :title="t(`diagnosis.basisHints.${finding.basis}`)">
        <strong :class="finding.basis === 'simulated' && 'good'">
          {{ t(`diagnosis.gains.${finding.basis}`, { time: formatUs(finding.gainUs) }) }}
        </strong>
        <div class="muted">
          {{ formatPercent(finding.gainUs / run.durationUs) }} · {{ t(`diagnosis.bases.${finding.basis}`) }}
        </div>
      </div>
    </li>
  </ol>
</template>

<style scoped>
.findings {
  margin: 0;
  padding: 0;
  list-style: none;
}
li {
  display: flex;
  align-items: flex-start;
  gap: 10px;
  padding: 8px 0;
  border-top: 1px solid var(--grid);
  overflow-wrap: anywhere;
}
.rule {
  min-width: 42px;
  padding: 1px 4px;
  border-radius: 3px;
  background: var(--raised);
  font-weight: 600;
  text-align: center;
}
.links {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  gap: 0 12px;
}
.gain {
  text-align: right;
  white-space: nowrap;
}
</style>

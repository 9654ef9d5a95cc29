<script setup lang="ts">
import { computed } from 'vue'
import type { RunDiff } from '@engine/analysis/diff/diff'
import { formatChange, formatNumber, formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { runRoute } from '@renderer/routes'
import type { RunInfo } from '../view'
import { runColor, toneOf } from './comparison'
import RunFaults from './RunFaults.vue'

const { runs, diffs, shown } = defineProps<{ runs: RunInfo[]; diffs: RunDiff[]; shown: string }>()
defineEmits<{ show: [run: string]; baseline: [run: string] }>()

const cards = computed(() =>
  runs.map(({ run, name }, place) => {
    const diff = diffs.find((candidate) => candidate.run === (place === 0 ? shown : run))
    return {
      run,
      name,
      us: place === 0 ? diff?.baselineUs : diff?.us,
      change: place === 0 ? undefined : diff,
      measure: diff?.measure,
    }
  }),
)

function changeText({ baselineUs, us, deltaUs }: RunDiff): string {
  const speedUp = baselineUs / us
  const factor =
    speedUp >= 1.1 && us > 0 ? ` · ${t('compare.faster', { factor: formatNumber(speedUp, 3) })}` : ''
  return `${formatChange(deltaUs, formatUs)} · ${formatChange(deltaUs / baselineUs, formatPercent)}${factor}`
}
</script>

<template>
  <div class="cards">
    <div
      v-for="({ run, name, us, change, measure }, place) in cards"
      :key="run"
      role="group"
      :aria-label="name"
      class="card"
      :class="{ shown: run === shown && runs.length > 2, pickable: place > 0 && runs.length > 2 }"
      :style="{ borderLeftColor: runColor(place) }"
      :tabindex="place > 0 && runs.length > 2 ? 0 : undefined"
      @click="place > 0 && $emit('show', run)"
      @keydown.enter.self="$emit('show', run)"
    >
      <div class="row">
        <span class="muted">{{ run }}</span>
        <span class="fill ellipsis"
          ><RouterLink :to="runRoute(run)" :title="name" @click.stop>{{ name }}</RouterLink></span
        >
        <span v-if="place === 0" class="muted small">{{ t('compare.baseline') }}</span>
        <button v-else class="link small" @click.stop="$emit('baseline', run)">
          {{ t('compare.makeBaseline') }}
        </button>
      </div>
      <div class="row figure">
        <span class="time">{{ formatUs(us) }}</span>
        <span v-if="measure && measure !== 'kernel'" class="muted small">{{
          t(`compare.measures.${measure}`)
        }}</span>
        <span v-if="change" class="ellipsis" :class="toneOf(change.deltaUs)">{{ changeText(change) }}</span>
      </div>
      <RunFaults :run="runs[place]" />
    </div>
  </div>
</template>

<style scoped>
.cards {
  display: flex;
  flex: none;
  gap: 8px;
  overflow-x: auto;
}
.card {
  flex: 1 0 0;
  min-width: 290px;
  padding: 5px 10px;
  border: 1px solid var(--border);
  border-left-width: 4px;
  border-radius: 6px;
  background: var(--surface);
}
.shown {
  background: var(--selected);
}
.pickable {
  cursor: pointer;
}
.figure {
  align-items: baseline;
}
.time {
  font-size: 17px;
  font-weight: 600;
  white-space: nowrap;
}
.small {
  font-size: 12px;
  white-space: nowrap;
}
</style>

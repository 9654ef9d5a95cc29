<script setup lang="ts">
import { computed } from 'vue'
import type { ResultOf } from '@main/workbench/api'
import { formatNs, formatNumber } from '../format'
import { t } from '../i18n'
import { LABELS_PX } from './lanes'
import { sliceNote } from './slice-text'
import { useTimeline } from './timeline-state'
import type { Hit } from './use-pointer'

const { hit } = defineProps<{ hit: Hit; facts?: ResultOf<'sliceFacts'> }>()
const { size, tracks } = useTimeline()
const track = computed(() => tracks.value[hit.lane?.track ?? -1])

/** It opens towards the middle, so that it is never cut off. */
const place = computed(() => {
  const towards = (px: number, whole: number): string => (px < whole / 2 ? '14px' : 'calc(-100% - 10px)')
  return {
    left: `${LABELS_PX + hit.x}px`,
    top: `${hit.y}px`,
    translate: `${towards(hit.x, size.width.value)} ${towards(hit.y, size.height.value)}`,
  }
})
</script>

<template>
  <div v-if="facts || hit.counterValue !== undefined" class="tooltip" role="tooltip" :style="place">
    <template v-if="facts">
      <p class="name">
        <strong>{{ formatNs(facts.durNs) }}</strong> {{ facts.name }}
      </p>
      <p class="muted">{{ sliceNote(facts) }}</p>
      <p v-if="facts.step?.place" class="mono muted ellipsis">
        {{ facts.step.place.line }}: {{ facts.step.sourceLine }}
      </p>
      <p v-if="hit.count! > 1" class="muted">
        {{ t('timeline.oneOfMany', { count: formatNumber(hit.count) }) }}
      </p>
    </template>
    <p v-else>
      <strong>{{ formatNumber(hit.counterValue) }} {{ track.unit }}</strong> {{ track.name }}
    </p>
  </div>
</template>

<style scoped>
.tooltip {
  position: absolute;
  z-index: 2;
  width: max-content;
  max-width: min(420px, 45%);
  padding: 4px 8px;
  border: 1px solid var(--border);
  border-radius: 4px;
  background: var(--surface);
  box-shadow: 0 2px 8px #0003;
  font-size: 12px;
  pointer-events: none;
}
.name {
  max-height: 4.4em;
  overflow: hidden;
  overflow-wrap: anywhere;
}
</style>

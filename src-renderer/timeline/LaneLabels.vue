<script setup lang="ts">
import { colorOf } from '../colors'
import { formatNumber } from '../format'
import { t } from '../i18n'
import { LABELS_PX, RULER_PX, type Lane } from './lanes'
import { useTimeline } from './timeline-state'

defineProps<{ lanes: Lane[] }>()
const state = useTimeline()
const { tracks, choices, layout, size } = state

/** The label of a lane taller than the window stays in sight. */
function placeOf({ top, height, isPinned }: Lane): Record<string, string> {
  const shownTop = isPinned ? top : Math.max(top, Math.min(layout.value.fixedHeight, top + height - 20))
  return { top: `${shownTop}px`, height: `${Math.min(top + height - shownTop, size.height.value)}px` }
}
</script>

<template>
  <div class="labels" :style="{ width: `${LABELS_PX}px` }">
    <div
      v-for="lane in lanes"
      :key="lane.key"
      class="lane"
      :class="{ group: lane.track === undefined }"
      :style="placeOf(lane)"
    >
      <button
        v-if="lane.track === undefined"
        class="line"
        :title="lane.group"
        :aria-expanded="lane.isOpen"
        @click="choices.openGroups.set(lane.group, !lane.isOpen)"
      >
        <span class="chevron" />
        <span class="ellipsis">{{ lane.group }}</span>
      </button>
      <div v-else class="line track" :title="tracks[lane.track].id">
        <button
          v-if="tracks[lane.track].rowCount > 1"
          :aria-expanded="lane.isOpen"
          :aria-label="t('timeline.nestedRows', { count: formatNumber(tracks[lane.track].rowCount) })"
          :title="t('timeline.nestedRows', { count: formatNumber(tracks[lane.track].rowCount) })"
          @click="choices.openTracks.set(lane.track, !lane.isOpen)"
        >
          <span class="chevron" />
        </button>
        <span v-else class="mark">
          <span
            v-if="tracks[lane.track].colorKey"
            class="swatch"
            :style="{ background: colorOf(tracks[lane.track].colorKey!) }"
          />
        </span>
        <span class="ellipsis fill">{{ tracks[lane.track][lane.isPinned ? 'id' : 'name'] }}</span>
        <button
          class="pin"
          :aria-pressed="lane.isPinned"
          :aria-label="t('timeline.pin', { lane: tracks[lane.track].id })"
          :title="t('timeline.pin', { lane: tracks[lane.track].id })"
          @click="state.togglePin(lane.track)"
        >
          <svg width="12" height="12" viewBox="0 0 12 12" fill="currentColor" aria-hidden="true">
            <path d="M3 1h6v1H8v3l2 2v1H6.5v4h-1V8H2V7l2-2V2H3z" />
          </svg>
        </button>
      </div>
    </div>
    <div class="corner row" :style="{ height: `${RULER_PX}px` }">
      <button class="link" @click="state.setAllGroupsOpen(false)">{{ t('timeline.foldAll') }}</button>
      <button class="link" @click="state.setAllGroupsOpen(true)">{{ t('timeline.unfoldAll') }}</button>
    </div>
  </div>
</template>

<style scoped>
.labels {
  position: absolute;
  height: 100%;
  border-right: 1px solid var(--border);
  font-size: 12px;
}
.lane,
.corner {
  position: absolute;
  width: 100%;
  border-bottom: 1px solid var(--grid);
  background: var(--surface);
}
.corner {
  top: 0;
  gap: 12px;
  padding: 0 8px;
  border-color: var(--border);
}
.group {
  border-color: var(--border);
  background: var(--background);
  font-weight: 600;
}
.lane button {
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  cursor: pointer;
}
.lane .line {
  display: flex;
  align-items: center;
  gap: 5px;
  width: 100%;
  height: 23px;
  padding: 0 6px;
}
.lane .track {
  height: 19px;
  padding-left: 18px;
}
.mark,
.chevron {
  display: flex;
  flex: none;
  align-items: center;
  justify-content: center;
  width: 12px;
  height: 16px;
}
.chevron::before {
  content: '';
  width: 4px;
  height: 4px;
  border: solid var(--muted);
  border-width: 0 1.5px 1.5px 0;
  rotate: -45deg;
}
[aria-expanded='true'] .chevron::before {
  rotate: 45deg;
}
.lane .pin {
  display: flex;
  color: var(--muted);
  opacity: 0;
}
.lane:hover .pin,
.lane .pin:focus-visible {
  opacity: 1;
}
.lane .pin[aria-pressed='true'] {
  color: var(--accent);
  opacity: 1;
}
</style>

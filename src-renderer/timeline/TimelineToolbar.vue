<script setup lang="ts">
import { watchDebounced } from '@vueuse/core'
import { NButton, NCheckbox, NInput, NTag } from 'naive-ui'
import { computed, useTemplateRef } from 'vue'
import { formatInstant, formatNs, formatNumber } from '../format'
import { t } from '../i18n'
import { lengthOf } from './time-axis'
import { useTimeline } from './timeline-state'

defineProps<{ title?: string }>()
const state = useTimeline()
const { axis, searchText, searching, showsArrows, hasTooManyArrows } = state
const searchBox = useTemplateRef('searchBox')
defineExpose({ focusSearch: () => (searchBox.value?.focus(), searchBox.value?.select()) })

/** Typing only counts the matches. Enter steps to one. */
let steppedText = ''
watchDebounced(
  searchText,
  (text) => text && text !== steppedText && searching.run({ ...state.source, text }),
  {
    debounce: 200,
  },
)

function step(direction: 1 | -1): void {
  steppedText = searchText.value
  void state.stepSearch(direction)
}

const matches = computed(() => {
  if (!searchText.value || !searching.value) return searching.failure?.message ?? ''
  const { count, match } = searching.value
  const counts = { count: formatNumber(count), position: formatNumber(match?.position) }
  return match && match.slice === state.selected.value
    ? t('timeline.matchOf', counts)
    : t('timeline.matches', counts, count)
})

function markerText(markerNs: number, at: number): string {
  const sinceLast = at > 0 ? ` (+${formatNs(markerNs - axis.markersNs.value[at - 1])})` : ''
  return `M${at + 1} ${formatInstant(markerNs, Math.abs(markerNs) / 1e4)}${sinceLast}`
}

const removeMarker = (at: number): unknown => (axis.markersNs.value = axis.markersNs.value.toSpliced(at, 1))
</script>

<template>
  <div class="toolbar row">
    <h2 v-if="title" class="ellipsis" :title="title">{{ title }}</h2>
    <NInput
      ref="searchBox"
      v-model:value="searchText"
      class="search"
      size="small"
      clearable
      :placeholder="t('timeline.search')"
      :input-props="{ 'aria-label': t('timeline.commands.search') }"
      @keydown.enter="step($event.shiftKey ? -1 : 1)"
      @keydown.esc="((searchText = ''), searchBox?.blur())"
    />
    <template v-if="searchText">
      <NButton size="small" quaternary :aria-label="t('timeline.previousMatch')" @click="step(-1)">‹</NButton>
      <NButton size="small" quaternary :aria-label="t('timeline.nextMatch')" @click="step(1)">›</NButton>
      <span class="muted" role="status">{{ matches }}</span>
    </template>
    <slot />
    <div class="markers row fill">
      <NTag
        v-for="(markerNs, at) in axis.markersNs.value"
        :key="markerNs"
        size="small"
        closable
        @close="removeMarker(at)"
      >
        <button class="link" @click="axis.centre(markerNs)">{{ markerText(markerNs, at) }}</button>
      </NTag>
    </div>
    <NCheckbox v-if="state.loading.value?.flows" v-model:checked="showsArrows" size="small">
      {{ t(showsArrows && hasTooManyArrows ? 'timeline.arrowsHidden' : 'timeline.arrows') }}
    </NCheckbox>
    <output
      class="muted span"
      aria-live="off"
      :aria-label="t('timeline.inView')"
      :title="t('timeline.inView')"
    >
      {{ formatNs(lengthOf(axis.view)) }}
    </output>
    <NButton size="small" @click="axis.reset()">{{ t('timeline.showAll') }}</NButton>
  </div>
</template>

<style scoped>
.toolbar {
  flex: none;
  height: 34px;
  padding: 0 8px;
  border-bottom: 1px solid var(--border);
  white-space: nowrap;
}
h2 {
  min-width: 184px;
  max-width: 30%;
}
.search {
  flex: 0 1 184px;
}
.markers {
  overflow-x: auto;
  scrollbar-width: none;
}
.span {
  min-width: 64px;
  text-align: right;
}
</style>

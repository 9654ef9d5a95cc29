<script lang="ts">
import { shallowReactive } from 'vue'

/** The timelines on the page. The keyboard goes to the first: the one that was last pointed at. */
const byLastUse = shallowReactive<object[]>([])
</script>

<script setup lang="ts">
import { onUnmounted, provide, toRef, useTemplateRef, watch } from 'vue'
import type { TrackRole } from '@engine/run/timeline'
import { useCommands } from '../commands'
import CallStatus from '../components/CallStatus.vue'
import EmptyState from '../components/EmptyState.vue'
import { t } from '../i18n'
import DetailsPanel from './DetailsPanel.vue'
import type { TimeAxis } from './time-axis'
import { timelineCommands } from './timeline-commands'
import { TIMELINE, TimelineState, type TimelineSource } from './timeline-state'
import TimelinePlot from './TimelinePlot.vue'
import TimelineToolbar from './TimelineToolbar.vue'

const props = defineProps<{
  source: TimelineSource
  axis: TimeAxis
  offsetNs: number
  highlighted?: ArrayLike<number>
  title?: string
  foldedRoles?: TrackRole[]
}>()
const selected = defineModel<number>('selected')
const state = new TimelineState(props.source, props.axis, toRef(props, 'offsetNs'), selected)
provide(TIMELINE, state)
watch(state.tracks, (tracks) => {
  for (const { group, role } of tracks)
    if (role && props.foldedRoles?.includes(role)) state.choices.openGroups.set(group, false)
})

const toolbar = useTemplateRef('toolbar')
const commands = timelineCommands(state, () => toolbar.value?.focusSearch())
useCommands(() => (byLastUse[0] === state ? commands : []))

const leave = (): unknown => byLastUse.splice(byLastUse.indexOf(state), 1)
byLastUse.push(state)
onUnmounted(leave)

function takeKeyboard(): void {
  leave()
  byLastUse.unshift(state)
}
</script>

<template>
  <section
    class="timeline"
    :aria-label="title ?? t('timeline.title')"
    @pointerenter="takeKeyboard"
    @focusin="takeKeyboard"
  >
    <TimelineToolbar ref="toolbar" :title="title"><slot /></TimelineToolbar>
    <TimelinePlot v-if="state.tracks.value.length > 0" :highlighted="highlighted" />
    <EmptyState
      v-else-if="state.loading.value"
      :title="t('timeline.empty')"
      :hint="t('timeline.emptyHint')"
    />
    <div v-else class="page"><CallStatus :call="state.loading" /></div>
    <DetailsPanel v-if="state.loading.value" />
  </section>
</template>

<style scoped>
.timeline {
  display: flex;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
  background: var(--surface);
}
</style>

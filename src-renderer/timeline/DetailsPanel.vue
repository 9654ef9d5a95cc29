<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, ref, useTemplateRef } from 'vue'
import CallStatus from '../components/CallStatus.vue'
import { formatNs } from '../format'
import { t } from '../i18n'
import RangeDetails from './RangeDetails.vue'
import SliceDetails from './SliceDetails.vue'
import { lengthOf } from './time-axis'
import { useTimeline } from './timeline-state'

const state = useTimeline()
const { details, showsDetails, isDragging } = state
const range = computed(() => state.range.value)
const title = computed(() =>
  range.value ? t('timeline.range.title', { length: formatNs(lengthOf(range.value)) }) : details.value?.name,
)

const panel = useTemplateRef('panel')
const chosenHeightPx = ref<number>()

function resize(event: PointerEvent): void {
  if (!(event.target as Element).hasPointerCapture(event.pointerId)) return
  chosenHeightPx.value = Math.max(80, panel.value!.getBoundingClientRect().bottom - event.clientY)
}
</script>

<template>
  <section
    v-if="(range && !isDragging) || details.value || details.failure"
    ref="panel"
    class="details-panel"
    :aria-label="t('timeline.details')"
    :style="{
      height: showsDetails ? (chosenHeightPx ? `${chosenHeightPx}px` : 'min(250px, 48%)') : undefined,
    }"
  >
    <div
      v-if="showsDetails"
      class="grip"
      @pointerdown.prevent="($event.target as Element).setPointerCapture($event.pointerId)"
      @pointermove="resize"
    />
    <div class="head row">
      <h2 class="ellipsis fill" :title="title">{{ title }}</h2>
      <NButton size="small" quaternary @click="state.fitSelection()">{{ t('timeline.zoomTo') }}</NButton>
      <NButton size="small" quaternary @click="showsDetails = !showsDetails">
        {{ t(showsDetails ? 'timeline.fold' : 'timeline.unfold') }}
      </NButton>
      <NButton size="small" quaternary @click="state.select(undefined)">{{ t('common.close') }}</NButton>
    </div>
    <template v-if="showsDetails">
      <RangeDetails v-if="range" :range="range" />
      <SliceDetails v-else-if="details.value" :slice="details.value" />
      <div v-else class="page"><CallStatus :call="details" /></div>
    </template>
  </section>
</template>

<style scoped>
.details-panel {
  position: relative;
  display: flex;
  flex: none;
  flex-direction: column;
  max-height: 80%;
  border-top: 1px solid var(--border);
}
.grip {
  position: absolute;
  inset: -3px 0 auto;
  height: 6px;
  cursor: row-resize;
}
.head {
  flex: none;
  gap: 0;
  height: 28px;
  padding: 0 4px 0 12px;
  background: var(--background);
}
</style>

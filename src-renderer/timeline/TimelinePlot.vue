<script setup lang="ts">
import { useResizeObserver } from '@vueuse/core'
import { computed, useTemplateRef, watch, watchEffect } from 'vue'
import CallStatus from '../components/CallStatus.vue'
import { t } from '../i18n'
import { useQuery } from '../use-call'
import HoverTooltip from './HoverTooltip.vue'
import LaneLabels from './LaneLabels.vue'
import { LABELS_PX, lanesInView, SCROLLBAR_PX } from './lanes'
import { useTimeline } from './timeline-state'
import { useFrame } from './use-frame'
import { usePainter } from './use-painter'
import { usePointer } from './use-pointer'

const props = defineProps<{ highlighted?: ArrayLike<number> }>()
const state = useTimeline()
const { size, scrollTop, layout } = state
const scroller = useTemplateRef('scroller')
const lanesCanvas = useTemplateRef('lanesCanvas')
const overlayCanvas = useTemplateRef('overlayCanvas')

useResizeObserver(scroller, ([{ contentRect }]) => {
  // The same width whatever the system's scrollbars are, so that linked timelines and charts line up.
  size.width.value = Math.max(0, scroller.value!.offsetWidth - LABELS_PX - SCROLLBAR_PX)
  size.height.value = Math.floor(contentRect.height)
})

function readScroll(): void {
  scrollTop.value = Math.round(scroller.value!.scrollTop)
}

watch(
  scrollTop,
  (top) => {
    if (Math.abs(scroller.value!.scrollTop - top) < 1) return
    scroller.value!.scrollTop = top
    readScroll()
  },
  { flush: 'post' },
)

const lanes = computed(() => lanesInView(layout.value, scrollTop.value, size.height.value))
const { frame } = state
const fetching = useFrame(state)
watchEffect(() => (state.hasTooManyArrows.value = frame.value?.arrows === null))

const hit = usePointer(state, overlayCanvas, lanes, frame)
const facts = useQuery('sliceFacts', () =>
  hit.value?.slice === undefined ? undefined : { ...state.source, slice: hit.value.slice },
)
usePainter(state, {
  lanesCanvas,
  overlayCanvas,
  lanes,
  frame,
  hovered: () => facts.value,
  highlighted: () => props.highlighted,
})

const canvasStyle = computed(() => ({
  left: `${LABELS_PX}px`,
  width: `${size.width.value}px`,
  height: `${size.height.value}px`,
}))
</script>

<template>
  <div class="plot fill" :aria-busy="fetching.running || !frame">
    <div ref="scroller" class="scroller" tabindex="0" @scroll="readScroll">
      <div :style="{ height: `${Math.max(layout.height, size.height.value)}px` }">
        <div class="window" :style="{ height: canvasStyle.height }">
          <LaneLabels :lanes="lanes" />
          <canvas ref="lanesCanvas" :style="canvasStyle" aria-hidden="true" />
          <canvas
            ref="overlayCanvas"
            role="img"
            :aria-label="t('timeline.canvas')"
            :style="{ ...canvasStyle, cursor: hit?.slice === undefined ? undefined : 'pointer' }"
          />
        </div>
      </div>
    </div>
    <HoverTooltip v-if="hit" :hit="hit" :facts="facts.value" />
    <CallStatus v-if="fetching.failure" class="failure" :call="fetching" />
  </div>
</template>

<style scoped>
.plot {
  position: relative;
}
.scroller {
  position: absolute;
  inset: 0;
  overflow: hidden scroll;
  overflow-anchor: none;
  scrollbar-width: thin;
  outline: none;
  user-select: none;
}
.window {
  position: sticky;
  top: 0;
  overflow: clip;
}
canvas {
  position: absolute;
  top: 0;
}
.failure {
  position: absolute;
  inset: 40px 20% auto;
}
</style>

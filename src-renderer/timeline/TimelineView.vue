<script setup lang="ts">
import type { TrackRole } from '@engine/run/timeline'
import { TimeAxis } from './time-axis'
import TimelineBody from './TimelineBody.vue'
import type { TimelineSource } from './timeline-state'

/** A run's timeline with its toolbar and details. Give it a height, or the class `fill` in a column. */
defineProps<{
  run: string
  part?: TimelineSource['part']
  /** Timelines that are given the same axis pan and zoom together. */
  axis?: TimeAxis
  /** Added to this timeline's times to place them on the axis. */
  offsetNs?: number
  /** Slices to stand out, such as a critical path. All others fade. */
  highlighted?: ArrayLike<number>
  title?: string
  /** Groups whose lanes have these roles start folded. */
  foldedRoles?: TrackRole[]
}>()
/** The selected slice. Setting it brings the slice into view. */
const selected = defineModel<number>('selected')
const ownAxis = new TimeAxis()
</script>

<template>
  <TimelineBody
    :key="`${run}/${part}`"
    v-model:selected="selected"
    :source="{ run, part }"
    :axis="axis ?? ownAxis"
    :offset-ns="offsetNs ?? 0"
    :highlighted="highlighted"
    :title="title"
    :folded-roles="foldedRoles"
  >
    <slot name="toolbar" />
  </TimelineBody>
</template>

<script setup lang="ts">
import { computed, watch } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import TimelineView from '@renderer/timeline/TimelineView.vue'
import type { RunInfo } from '../view'
import { axisOfRun } from './run-axis'

const { run } = defineProps<{ run: RunInfo }>()
const route = useRoute()
const router = useRouter()
const axis = axisOfRun(run.run)

const selected = computed({
  get: () => (/^\d+$/.test(String(route.query.slice)) ? Number(route.query.slice) : undefined),
  set: (slice) => void router.replace({ query: { slice } }),
})

watch(
  [() => Number(route.query.startNs), () => Number(route.query.endNs)],
  ([startNs, endNs]) => Number.isFinite(endNs - startNs) && axis.fit({ startNs, endNs }),
  { immediate: true },
)
</script>

<template>
  <TimelineView v-model:selected="selected" class="fill" :run="run.run" :axis="axis" />
</template>

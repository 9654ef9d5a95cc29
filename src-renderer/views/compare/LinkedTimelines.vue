<script setup lang="ts">
import { NCheckbox } from 'naive-ui'
import { computed, ref, watch } from 'vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import { t } from '@renderer/i18n'
import { TimeAxis } from '@renderer/timeline/time-axis'
import TimelineView from '@renderer/timeline/TimelineView.vue'
import { useCall } from '@renderer/use-call'
import type { RunInfo } from '../view'
import { runColor, type SlicePlace } from './comparison'

/** The slice that the user chose. Its counterparts are selected in the other runs. */
const place = defineModel<SlicePlace>('place')
const { runs } = defineProps<{ runs: RunInfo[] }>()
const axis = new TimeAxis()
const linesUp = ref(true)
const drawn = computed(() => runs.filter(({ parts }) => parts.includes('timeline')))

const finding = useCall('findCounterparts')
/** Each timeline's selected slice and its shift. The shifts stay when the selection is cleared. */
const selected = ref<Record<string, number | undefined>>({})
const offsetsNs = ref<Record<string, number>>({})

async function follow(chosen: SlicePlace | undefined): Promise<void> {
  finding.cancel()
  if (!linesUp.value) offsetsNs.value = {}
  const others = drawn.value.map(({ run }) => run).filter((run) => run !== chosen?.run)
  if (!chosen || others.length === drawn.value.length) return void (selected.value = {})
  selected.value[chosen.run] = chosen.slice
  const found = await finding.run({ ...chosen, others })
  if (!found) return
  selected.value = Object.fromEntries([chosen, ...found].map(({ run, slice }) => [run, slice]))
  if (!linesUp.value) return
  for (const { run, laterNs } of found) offsetsNs.value[run] = (offsetsNs.value[chosen.run] ?? 0) - laterNs
}
watch([place, linesUp], () => follow(place.value), { immediate: true })
</script>

<template>
  <div class="stack timelines">
    <div class="row">
      <NCheckbox v-model:checked="linesUp">{{ t('compare.lineUp') }}</NCheckbox>
      <span v-if="place && !finding.running && finding.value?.length === 0" class="warning">{{
        t('compare.noCounterpart')
      }}</span>
      <span v-else class="muted">{{ t('compare.lineUpHint') }}</span>
    </div>
    <CallStatus v-if="finding.failure" :call="finding" />
    <TimelineView
      v-for="info in drawn"
      :key="info.run"
      class="one"
      :style="{ borderLeftColor: runColor(runs.indexOf(info)) }"
      :run="info.run"
      :title="info.name"
      :axis="axis"
      :offset-ns="offsetsNs[info.run]"
      :selected="selected[info.run]"
      @update:selected="place = $event === undefined ? undefined : { run: info.run, slice: $event }"
    />
  </div>
</template>

<style scoped>
.timelines {
  overflow: auto;
}
.timelines > .one {
  flex: 1 0 0;
  min-height: 270px;
  overflow: hidden;
  border: 1px solid var(--border);
  border-left-width: 4px;
  border-radius: 6px;
}
</style>

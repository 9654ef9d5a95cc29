<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Cause } from '@engine/run/steps'
import type { ResultOf } from '@main/workbench/api'
import { colorOf } from '@renderer/colors'
import { t } from '@renderer/i18n'
import TimelineView from '@renderer/timeline/TimelineView.vue'
import { axisOfRun } from '../timeline/run-axis'
import type { RunInfo } from '../view'
import { CAUSE_COLORS } from './cause-colors'
import ShareStrip from './ShareStrip.vue'

const { run, path } = defineProps<{ run: RunInfo; path: ResultOf<'getCosts'>['criticalPath'] }>()
const selected = ref<number>()
const parts = computed(() =>
  path.shares.map(({ kind, name, ns }) =>
    kind === 'work'
      ? { name, ns, color: colorOf(name) }
      : { name: t(`diagnosis.delays.${name}`), ns, color: CAUSE_COLORS[name as Cause], isPale: true },
  ),
)

/** Starts from the end of the run, where the path is found. */
function step(by: number): void {
  const at = path.slices.indexOf(selected.value ?? -1)
  selected.value = at < 0 ? path.slices.at(-1) : (path.slices[at + by] ?? selected.value)
}
</script>

<template>
  <ShareStrip :label="t('diagnosis.views.path')" :parts="parts" />
  <TimelineView
    v-model:selected="selected"
    class="fill"
    :run="run.run"
    :axis="axisOfRun(run.run)"
    :highlighted="path.slices"
  >
    <template #toolbar>
      <button v-if="path.longest" class="link" @click="selected = path.longest.slice">
        {{ t('diagnosis.longestOnPath', { core: path.longest.core }) }}
      </button>
      <button class="link" @click="step(-1)">{{ t('diagnosis.earlierOnPath') }}</button>
      <button class="link" @click="step(1)">{{ t('diagnosis.laterOnPath') }}</button>
    </template>
  </TimelineView>
</template>

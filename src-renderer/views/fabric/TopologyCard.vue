<script setup lang="ts">
import { useIntervalFn } from '@vueuse/core'
import { NButton, NRadioButton, NRadioGroup, NSelect } from 'naive-ui'
import { computed, ref } from 'vue'
import type { FabricWindow, WindowChannel } from '@engine/analysis/fabric-window'
import SectionCard from '@renderer/components/SectionCard.vue'
import { formatNs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { heatColor } from './layout'
import TopologyMap from './TopologyMap.vue'

const FRAME_MS = 30
const MODES = ['mean', 'moment', 'duplicateMode'] as const
const SCALE = `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map(heatColor).join(', ')})`

const { fabric, durationUs } = defineProps<{ fabric: FabricWindow; durationUs: number }>()
const emit = defineEmits<{ window: [rank: number] }>()
const selected = defineModel<string>('selected')
const bin = defineModel<number>('bin', { required: true })
const mode = ref<(typeof MODES)[number]>('mean')

function showMoment(at: number): void {
  mode.value = 'moment'
  bin.value = at
}
const player = useIntervalFn(() => showMoment((bin.value + 1) % fabric.bins), FRAME_MS, { immediate: false })

function shareOf({ busyUs, loadPercent, bytes, duplicateBytes }: WindowChannel): number {
  if (mode.value === 'moment') return (loadPercent[bin.value] ?? 0) / 100
  return (mode.value === 'mean' ? busyUs / durationUs : duplicateBytes / bytes) || 0
}

const windows = computed(() => {
  const { ranks, ranksPerWindow } = fabric
  return Array.from({ length: Math.ceil(ranks / ranksPerWindow) }, (_, nth) => {
    const first = nth * ranksPerWindow
    return {
      value: first,
      label: t('fabric.window', { first, last: Math.min(ranks, first + ranksPerWindow) - 1 }),
    }
  })
})
</script>

<template>
  <SectionCard :title="t('fabric.topology')" :hint="t('fabric.topologyHint')">
    <template #actions>
      <NRadioGroup v-model:value="mode" :aria-label="t('fabric.colourBy')" @update:value="player.pause">
        <NRadioButton v-for="name in MODES" :key="name" :value="name" :label="t(`fabric.${name}`)" />
      </NRadioGroup>
    </template>
    <NSelect
      v-if="windows.length > 1"
      :value="fabric.firstRank"
      :options="windows"
      filterable
      :input-props="{ 'aria-label': t('fabric.windowLabel') }"
      @update:value="emit('window', $event)"
    />
    <TopologyMap v-model:selected="selected" :fabric="fabric" :share-of="shareOf" />
    <div v-if="fabric.bins > 1" class="row">
      <NButton @click="player.isActive.value ? player.pause() : player.resume()">
        {{ t(player.isActive.value ? 'fabric.pause' : 'fabric.play') }}
      </NButton>
      <input
        type="range"
        class="fill"
        style="accent-color: var(--accent)"
        :value="bin"
        :max="fabric.bins - 1"
        :aria-label="t('fabric.time')"
        @input="showMoment(($event.target as HTMLInputElement).valueAsNumber)"
      />
      <span class="moment">{{ formatNs(bin * fabric.binNs) }}</span>
      <span class="muted">0</span>
      <span class="scale" :style="{ background: SCALE }" />
      <span class="muted"
        >100% {{ t(mode === 'duplicateMode' ? 'fabric.duplicateLegend' : 'fabric.loadLegend') }}</span
      >
    </div>
  </SectionCard>
</template>

<style scoped>
.moment {
  width: 70px;
}
.scale {
  width: 70px;
  height: 8px;
  border-radius: 2px;
}
</style>

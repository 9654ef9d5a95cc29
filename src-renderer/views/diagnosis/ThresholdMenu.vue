<script setup lang="ts">
import { NButton, NInputNumber, NPopover } from 'naive-ui'
import type { Thresholds } from '@engine/analysis/roofline/verdict'
import { t } from '@renderer/i18n'
import { THRESHOLD_NAMES, thresholds } from './thresholds'

defineProps<{ defaults: Thresholds }>()

function choose(name: keyof Thresholds, percent: number | null): void {
  thresholds.value = { ...thresholds.value, [name]: percent ? percent / 100 : undefined }
}
</script>

<template>
  <NPopover trigger="click" placement="bottom-end">
    <template #trigger>
      <NButton size="small" :type="Object.keys(thresholds).length > 0 ? 'primary' : 'default'">
        {{ t('diagnosis.thresholds.title') }}
      </NButton>
    </template>
    <div class="stack">
      <label v-for="name in THRESHOLD_NAMES" :key="name" class="row">
        <span class="fill">{{ t(`diagnosis.thresholds.${name}`) }}</span>
        <NInputNumber
          :value="Math.round((thresholds[name] ?? defaults[name]) * 100)"
          :min="1"
          :max="100"
          :step="5"
          :precision="0"
          size="small"
          style="width: 110px"
          @update:value="choose(name, $event)"
        >
          <template #suffix>%</template>
        </NInputNumber>
      </label>
      <NButton size="small" @click="thresholds = {}">{{ t('diagnosis.thresholds.reset') }}</NButton>
    </div>
  </NPopover>
</template>

<style scoped>
.fill.fill {
  flex-basis: auto;
}
</style>

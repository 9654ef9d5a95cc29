<script setup lang="ts">
import type { Verdict } from '@engine/analysis/roofline/verdict'
import { engineText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'
import { VERDICT_COLORS } from './verdict-colors'

defineProps<{ verdict: Verdict; reason?: string; notes?: string[] }>()
</script>

<template>
  <div
    class="verdict"
    role="group"
    :aria-label="t('diagnosis.verdict')"
    :style="{ borderColor: VERDICT_COLORS[verdict] }"
  >
    <h2>{{ t(`roofline.verdicts.${verdict}`) }}</h2>
    <p>{{ engineText(reason) }}</p>
    <p v-for="note in notes" :key="note" class="muted">{{ engineText(note) }}</p>
  </div>
</template>

<style scoped>
.verdict {
  padding-left: 10px;
  border-left: 4px solid;
}
h2 {
  font-size: 17px;
}
</style>

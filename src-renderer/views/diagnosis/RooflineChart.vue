<script setup lang="ts">
import { computed } from 'vue'
import EChart from '@renderer/components/EChart.vue'
import { t } from '@renderer/i18n'
import { rooflineOption, type NamedRoofline } from './roofline-option'

/** The first run is the baseline: its roofs are labelled, and lines lead from its points to those of the others. */
const { runs, height = 320 } = defineProps<{ runs: NamedRoofline[]; height?: number }>()
const option = computed(() => rooflineOption(runs))
</script>

<template>
  <EChart v-if="option" :option="option" :label="t('roofline.title')" :height="height" />
  <p v-else class="muted">{{ t('roofline.noPoints') }}</p>
</template>

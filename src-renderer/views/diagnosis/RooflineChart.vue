<script setup lang="ts">
import { computed } from 'vue'
import EChart from '@renderer/components/EChart.vue'
import { t } from '@renderer/i18n'
import { rooflineOption, roofsOf, type NamedRoofline } from './roofline-option'

/** The first run is the baseline: its roofs are labelled, and lines lead from its points to those of the others. */
const { runs, height = 290 } = defineProps<{ runs: NamedRoofline[]; height?: number }>()
const option = computed(() => rooflineOption(runs))
const roofs = computed(() => {
  const baseline = runs.find(({ roofline }) => roofline?.points.length)?.roofline
  return baseline ? roofsOf(baseline) : []
})
</script>

<template>
  <div v-if="option">
    <EChart :option="option" :label="t('roofline.title')" :height="height" />
    <p class="roofs muted">
      <span v-for="{ text, color } in roofs" :key="text"
        ><i :style="{ background: color }" /> {{ text }}</span
      >
    </p>
  </div>
  <p v-else class="muted">{{ t('roofline.noPoints') }}</p>
</template>

<style scoped>
.roofs {
  display: flex;
  flex-wrap: wrap;
  justify-content: center;
  gap: 0 16px;
  font-size: 12px;
}
i {
  display: inline-block;
  width: 14px;
  height: 2px;
  vertical-align: middle;
}
</style>

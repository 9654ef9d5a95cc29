<script setup lang="ts">
import { computed } from 'vue'
import { formatChange, formatUs } from '@renderer/format'
import { toneOf } from './comparison'

/** A change of time, with a bar to the left for a gain and to the right for a loss. `isFaint` marks mere noise. */
const { us, largestUs } = defineProps<{ us: number; largestUs: number; isFaint?: boolean }>()
const width = computed(() => (largestUs > 0 ? (50 * Math.abs(us)) / largestUs : 0))
</script>

<template>
  <span class="row" :class="toneOf(us)">
    <span class="text">{{ formatChange(toneOf(us) === 'muted' ? 0 : us, formatUs) }}</span>
    <span class="track fill">
      <span
        :style="{ left: `${us < 0 ? 50 - width : 50}%`, width: `${width}%`, opacity: isFaint ? 0.3 : 0.8 }"
      />
    </span>
  </span>
</template>

<style scoped>
.text {
  width: 76px;
  text-align: right;
}
.track {
  position: relative;
  height: 12px;
  background: linear-gradient(var(--border), var(--border)) center / 1px 100% no-repeat;
}
.track > span {
  position: absolute;
  inset-block: 1px;
  background: currentColor;
}
</style>

<script setup lang="ts">
import { formatPercent } from '../format'

/** A share from 0 to 1 as a bar with its percentage, for a table cell. */
defineProps<{ share: number; color: string }>()
</script>

<template>
  <span class="row">
    <span class="track fill"
      ><span :style="{ width: `${Math.min(1, share) * 100}%`, background: color }"
    /></span>
    <span class="percent">{{ formatPercent(share) }}</span>
  </span>
</template>

<style scoped>
.track {
  display: flex;
  height: 10px;
  overflow: hidden;
  border-radius: 2px;
  background: var(--grid);
}
.percent {
  width: 48px;
  text-align: right;
}
</style>

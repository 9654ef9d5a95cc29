<script setup lang="ts">
import { computed, type CSSProperties } from 'vue'
import { formatNs, formatPercent } from '@renderer/format'

/** One bar that splits a time into its parts, over their legend. */
const { parts } = defineProps<{
  label: string
  parts: { name: string; ns: number; color: string; isPale?: boolean }[]
}>()
const totalNs = computed(() => parts.reduce((total, { ns }) => total + ns, 0))
const styleOf = ({ color, isPale }: (typeof parts)[number]): CSSProperties => ({
  background: color,
  opacity: isPale ? 0.5 : 1,
})
</script>

<template>
  <div class="stack" role="group" :aria-label="label">
    <div class="strip">
      <span
        v-for="part in parts"
        :key="part.name"
        :title="part.name"
        :style="[styleOf(part), { flexGrow: part.ns / totalNs }]"
      />
    </div>
    <div class="legend">
      <span v-for="part in parts" :key="part.name">
        <span class="swatch" :style="styleOf(part)" />
        {{ part.name }}
        <span class="muted">{{ formatNs(part.ns) }} · {{ formatPercent(part.ns / totalNs) }}</span>
      </span>
    </div>
  </div>
</template>

<style scoped>
.strip {
  display: flex;
  gap: 1px;
  height: 16px;
  overflow: hidden;
  border-radius: 3px;
}
.legend {
  display: flex;
  flex-wrap: wrap;
  gap: 2px 20px;
}
</style>

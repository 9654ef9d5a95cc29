<script setup lang="ts">
import DerivedNumber from './DerivedNumber.vue'

/** A headline number. Put several in a `<div class="figures">`. */
defineProps<{ label: string; value: string; note?: string; formula?: string; working?: string }>()
</script>

<template>
  <div role="group" :aria-label="label">
    <div class="muted small">{{ label }}</div>
    <div class="value">
      <DerivedNumber v-if="formula" :value="value" :formula="formula" :working="working" />
      <template v-else>{{ value }}</template>
    </div>
    <div v-if="note" class="muted small">{{ note }}</div>
  </div>
</template>

<style scoped>
.small {
  font-size: 12px;
}
.value {
  font-size: 19px;
  font-weight: 600;
  line-height: 1.3;
}
</style>

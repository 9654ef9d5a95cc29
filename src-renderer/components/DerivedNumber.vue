<script setup lang="ts">
import { NPopover } from 'naive-ui'

/** `formula` is in words and `working` is the same with this case's numbers. */
defineProps<{ value: string; formula: string; working?: string }>()
</script>

<template>
  <NPopover trigger="click" style="max-width: 440px">
    <template #trigger>
      <button class="derived" @click.stop>{{ value }}</button>
    </template>
    <p>{{ formula }}</p>
    <p v-if="working" class="mono muted">{{ working }} = {{ value }}</p>
  </NPopover>
</template>

<style scoped>
.derived {
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  text-decoration: underline dotted var(--muted) 1px;
  text-underline-offset: 3px;
  cursor: help;
}
</style>

<script setup lang="ts">
defineProps<{ label: string; hint?: string }>()
</script>

<template>
  <div class="field" role="group" :aria-label="label">
    <span class="ellipsis" :title="label">{{ label }}</span>
    <div class="stack"><slot /></div>
    <span class="muted hint"
      ><slot name="hint">{{ hint }}</slot></span
    >
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: 110px 250px minmax(0, 1fr);
  align-items: center;
  gap: 12px;
}
.hint {
  font-size: 12px;
  overflow-wrap: anywhere;
}
</style>

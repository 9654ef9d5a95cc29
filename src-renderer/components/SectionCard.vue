<script setup lang="ts">
defineProps<{ title: string; hint?: string }>()
</script>

<template>
  <section class="card stack" :aria-label="title">
    <div class="row">
      <h2>{{ title }}</h2>
      <span class="muted fill">{{ hint }}</span>
      <slot name="actions" />
    </div>
    <slot />
  </section>
</template>

<style scoped>
.card {
  min-width: 0;
  padding: 10px 12px 12px;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--surface);
}
</style>

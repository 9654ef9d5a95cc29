<script setup lang="ts">
/** `hint` says what to do next. The slot holds the buttons that do it. */
defineProps<{ title: string; hint: string }>()
</script>

<template>
  <div class="empty stack">
    <h2>{{ title }}</h2>
    <p class="muted">{{ hint }}</p>
    <div v-if="$slots.default" class="row"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  align-items: center;
  max-width: 520px;
  margin: auto;
  padding: 24px;
  text-align: center;
}
h2 {
  font-size: 15px;
}
</style>

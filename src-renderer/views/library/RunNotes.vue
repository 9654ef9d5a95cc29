<script setup lang="ts">
import { NTag } from 'naive-ui'
import type { RunInfo } from '../view'

defineProps<{ run: RunInfo }>()
</script>

<template>
  <div v-if="run.tags.length > 0" class="row tags">
    <NTag v-for="tag in run.tags" :key="tag" size="small">{{ tag }}</NTag>
  </div>
  <p v-if="run.note" class="note">{{ run.note }}</p>
</template>

<style scoped>
.tags {
  flex-wrap: wrap;
}
.note {
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>

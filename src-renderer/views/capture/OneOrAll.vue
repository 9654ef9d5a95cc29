<script setup lang="ts" generic="Choice extends string | number">
import { NSelect } from 'naive-ui'

/** `all` is what it says while nothing is chosen. */
defineProps<{ choices: Choice[]; all: string; titleOf: (choice: Choice) => string }>()
const chosen = defineModel<Choice>()
</script>

<template>
  <NSelect
    size="small"
    style="flex: 0 1 170px"
    clearable
    filterable
    :input-props="{ 'aria-label': all }"
    :placeholder="all"
    :value="chosen ?? null"
    :options="choices.map((value) => ({ value, label: titleOf(value) }))"
    @update:value="chosen = $event ?? undefined"
  />
</template>

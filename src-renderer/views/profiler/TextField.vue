<script setup lang="ts">
import { NInput } from 'naive-ui'
import { t } from '@renderer/i18n'

defineProps<{ name: string; lines?: boolean }>()
const text = defineModel<string>()
</script>

<template>
  <span>{{ t(`profiler.fields.${name}`) }}</span>
  <NInput
    :value="text ?? ''"
    :type="lines ? 'textarea' : 'text'"
    :autosize="lines && { minRows: 1, maxRows: 6 }"
    :placeholder="t(`profiler.hints.${name}`)"
    :input-props="{ 'aria-label': t(`profiler.fields.${name}`), spellcheck: false }"
    @update:value="text = $event"
  />
</template>

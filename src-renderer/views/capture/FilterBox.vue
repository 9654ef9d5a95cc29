<script setup lang="ts">
import { watchDebounced } from '@vueuse/core'
import { NInput } from 'naive-ui'
import { ref, watch } from 'vue'
import { t } from '@renderer/i18n'

const text = defineModel<string>()
const typed = ref(text.value ?? '')
watchDebounced(typed, () => (text.value = typed.value || undefined), { debounce: 200 })
watch(text, () => (typed.value = text.value ?? ''))
</script>

<template>
  <NInput
    v-model:value="typed"
    size="small"
    style="flex: 0 1 220px"
    clearable
    :maxlength="1000"
    :placeholder="t('capture.filter')"
    :input-props="{ 'aria-label': t('capture.filter') }"
  />
</template>

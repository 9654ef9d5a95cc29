<script setup lang="ts">
import { NModal } from 'naive-ui'

defineProps<{ title: string }>()
const emit = defineEmits<{ close: [] }>()
</script>

<template>
  <NModal
    show
    preset="card"
    size="small"
    style="width: 560px"
    :title="title"
    :closable="false"
    @update:show="emit('close')"
  >
    <slot />
  </NModal>
</template>

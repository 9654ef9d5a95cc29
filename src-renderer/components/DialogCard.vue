<script setup lang="ts">
import { NButton, NModal } from 'naive-ui'
import { t } from '../i18n'

/** Show it with `v-if`. Naive UI's own card gives screen readers neither a name nor a heading. */
const { widthPx = 560 } = defineProps<{
  title: string
  widthPx?: number
  isBusy?: boolean
  hasCloseButton?: boolean
}>()
const emit = defineEmits<{ close: [] }>()
</script>

<template>
  <NModal show :mask-closable="!isBusy" @update:show="emit('close')">
    <div
      class="dialog stack"
      role="dialog"
      aria-modal="true"
      :aria-label="title"
      :style="{ width: `${widthPx}px` }"
    >
      <div class="row">
        <h2 class="fill">{{ title }}</h2>
        <NButton v-if="hasCloseButton" quaternary size="small" @click="emit('close')">{{
          t('common.close')
        }}</NButton>
      </div>
      <slot />
    </div>
  </NModal>
</template>

<style scoped>
.dialog {
  padding: 12px 16px;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--surface);
  color: var(--text);
}
h2 {
  font-size: 15px;
}
</style>

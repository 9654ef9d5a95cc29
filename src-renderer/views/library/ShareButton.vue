<script setup lang="ts">
import { NButton } from 'naive-ui'
import { ref } from 'vue'
import { t } from '@renderer/i18n'
import ShareDialog from './ShareDialog.vue'

/** Of several runs, the first is the baseline. */
defineProps<{ runs: string[] }>()
const isOpen = ref(false)
</script>

<template>
  <NButton :disabled="runs.length === 0" @click="isOpen = true">{{ t('share.share') }}</NButton>
  <ShareDialog v-if="isOpen" :runs="runs" first-format="bundle" @close="isOpen = false" />
</template>

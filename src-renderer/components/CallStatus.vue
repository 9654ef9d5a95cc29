<script setup lang="ts">
import { useTimeoutFn } from '@vueuse/core'
import { NAlert, NButton } from 'naive-ui'
import { ref, watch } from 'vue'
import { engineText } from '../engine-text'
import { formatPercent } from '../format'
import { t } from '../i18n'
import type { CallState } from '../use-call'

/** A quick call shows nothing, so that views do not flicker. */
const QUIET_MS = 250

const { call } = defineProps<{ call: CallState }>()
const isSlow = ref(false)
const { start } = useTimeoutFn(() => (isSlow.value = call.running), QUIET_MS)
watch(
  () => call.running,
  () => {
    isSlow.value = false
    start()
  },
)
</script>

<template>
  <NAlert v-if="call.failure" type="error" :title="t(`common.failure.${call.failure.kind}`)">
    <p class="message">{{ engineText(call.failure.message) }}</p>
    <slot name="failure" :failure="call.failure" />
  </NAlert>
  <div v-else-if="call.running && isSlow" class="row" role="status">
    <progress
      v-bind="call.progress?.fraction ? { value: call.progress.fraction } : {}"
      :aria-label="t('common.working')"
    />
    <span class="muted ellipsis">{{ engineText(call.progress?.stage, 'stage') || t('common.working') }}</span>
    <span v-if="call.progress?.fraction" class="muted">{{ formatPercent(call.progress.fraction) }}</span>
    <NButton size="small" @click="call.cancel()">{{ t('common.cancel') }}</NButton>
  </div>
</template>

<style scoped>
.message {
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
progress {
  flex: none;
  width: 200px;
  accent-color: var(--accent);
}
</style>

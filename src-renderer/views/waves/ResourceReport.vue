<script setup lang="ts">
import { NInput, NSelect } from 'naive-ui'
import { computed, ref, watch } from 'vue'
import type { CompiledKernel } from '@engine/analysis/waves/resource-usage'
import CallStatus from '@renderer/components/CallStatus.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { formatBytes } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'

const emit = defineEmits<{ read: [kernel: CompiledKernel] }>()
const text = ref('')
const chosen = ref(0)
const kernels = useQuery('readResourceUsage', () => (text.value.trim() ? { text: text.value } : undefined))
const kernel = computed(() => kernels.value?.[chosen.value])
const options = computed(() => kernels.value?.map(({ name }, value) => ({ label: name, value })))

watch(text, () => (chosen.value = 0))
watch(kernel, (read) => read && emit('read', read))
</script>

<template>
  <SectionCard :title="t('waves.report')" :hint="t('waves.reportHint')">
    <NInput
      v-model:value="text"
      type="textarea"
      class="mono"
      :rows="6"
      :placeholder="t('waves.reportExample')"
      :input-props="{ 'aria-label': t('waves.reportHint') }"
    />
    <CallStatus v-if="kernels.failure" :call="kernels" />
    <NSelect v-if="options" v-model:value="chosen" :options="options" :aria-label="t('waves.kernel')" />
    <p v-if="kernel?.privateBytes" class="warning">
      {{ t('waves.privateBytes', { bytes: formatBytes(kernel.privateBytes) }) }}
    </p>
  </SectionCard>
</template>

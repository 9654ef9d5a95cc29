<script setup lang="ts">
import { NSelect } from 'naive-ui'
import { computed } from 'vue'
import type { ProfileRequest } from '@engine/profiling/profile'
import CallStatus from '@renderer/components/CallStatus.vue'
import { t } from '@renderer/i18n'
import { useKernels } from '@renderer/stores/kernels'
import ChoiceOrFile from '../session/ChoiceOrFile.vue'
import type { KernelDescription } from './use-description'

type Settings = Pick<ProfileRequest, 'variant' | 'chip'>

const kernel = defineModel<string>('kernel', { required: true })
const { description, settings } = defineProps<{ description?: KernelDescription; settings: Settings }>()
defineEmits<{ change: [settings: Settings] }>()
const kernels = useKernels().listing

const choices = computed(() => {
  if (!description) return []
  const all = [
    { field: 'variant', value: settings.variant ?? description.variant, names: description.variants },
    { field: 'chip', value: settings.chip ?? description.chip, names: description.chips },
  ]
  return all
    .map(({ names, ...choice }) => ({
      ...choice,
      options: [...new Set([...names, choice.value])].map((name) => ({ value: name, label: name })),
    }))
    .filter(({ field, options }) => field === 'chip' || options.length > 1)
})
</script>

<template>
  <div class="row bar">
    <ChoiceOrFile
      v-if="kernels.value"
      v-model="kernel"
      :label="t('session.kernel')"
      :file-label="t('session.kernelFile')"
      :ids="kernels.value.map(({ id }) => id)"
    />
    <CallStatus v-else :call="kernels" style="width: auto" />
    <NSelect
      v-for="{ field, value, options } in choices"
      :key="field"
      class="short"
      :value="value"
      :options="options"
      :input-props="{ 'aria-label': t(`session.${field}`) }"
      :consistent-menu-width="false"
      filterable
      @update:value="$emit('change', { [field]: $event })"
    />
  </div>
</template>

<style scoped>
.bar {
  min-width: 0;
}
.bar > :deep(*) {
  width: 190px;
  min-width: 0;
}
.bar > .short {
  width: 150px;
}
</style>

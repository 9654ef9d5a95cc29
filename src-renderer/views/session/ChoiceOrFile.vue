<script setup lang="ts">
import { NButton, NInput, NSelect } from 'naive-ui'
import { computed, ref, watch } from 'vue'
import { desktop } from '@renderer/api'
import { t } from '@renderer/i18n'

/** No id or path holds this character. */
const OWN_FILE = '\0'

/** A built-in id, or the path of the user's own file. It is empty until that path is given. */
const chosen = defineModel<string>({ required: true })
const props = defineProps<{ label: string; fileLabel: string; ids: string[] }>()

const isFile = computed(() => !props.ids.includes(chosen.value))
const options = computed(() => [
  { value: OWN_FILE, label: `${props.fileLabel}…` },
  ...props.ids.map((id) => ({ value: id, label: id })),
])

const typedPath = ref('')
watch(chosen, (now) => isFile.value && (typedPath.value = now), { immediate: true })

async function browse(): Promise<void> {
  const [path] = await desktop!.choosePaths('files')
  if (path) chosen.value = path
}
</script>

<template>
  <NSelect
    :value="isFile ? OWN_FILE : chosen"
    :options="options"
    :input-props="{ 'aria-label': label }"
    filterable
    @update:value="chosen = $event === OWN_FILE ? typedPath : $event"
  />
  <div v-if="isFile" class="row">
    <NInput
      v-model:value="typedPath"
      :placeholder="t('session.path')"
      :input-props="{ 'aria-label': fileLabel, spellcheck: false }"
      @change="chosen = typedPath.trim()"
    />
    <NButton v-if="desktop" @click="browse">{{ t('session.browse') }}</NButton>
  </div>
</template>

<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import { ref } from 'vue'
import { desktop } from '@renderer/api'
import { t } from '@renderer/i18n'
import { useImports } from '@renderer/stores/imports'
import { pickedFile } from './upload'

const imports = useImports()
const isOver = ref(false)
useEventListener(
  'dragenter',
  ({ dataTransfer }) => (isOver.value = dataTransfer?.types.includes('Files') ?? false),
)

function drop({ dataTransfer }: DragEvent): void {
  isOver.value = false
  const files = [...(dataTransfer?.files ?? [])]
  if (files.length === 0) return
  if (desktop) return void imports.start({ paths: files.map((file) => desktop!.pathOfFile(file)) })
  // Entries can be had only during the event, and only they lead into folders.
  const entries = [...dataTransfer!.items].flatMap((item) => item.webkitGetAsEntry() ?? [])
  void imports.start(entries.length > 0 ? { entries } : { files: files.map(pickedFile) })
}
</script>

<template>
  <div v-if="isOver" class="target" @dragover.prevent @dragleave="isOver = false" @drop.prevent="drop">
    {{ t('import.dropNow') }}
  </div>
</template>

<style scoped>
.target {
  position: fixed;
  inset: 0;
  z-index: 10000;
  display: grid;
  place-items: center;
  outline: 2px dashed var(--accent);
  outline-offset: -12px;
  background: color-mix(in srgb, var(--selected) 90%, transparent);
  font-size: 18px;
}
</style>

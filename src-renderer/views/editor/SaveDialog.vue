<script setup lang="ts">
import { NButton, NInput } from 'naive-ui'
import { computed, ref, watch } from 'vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import DialogCard from '@renderer/components/DialogCard.vue'
import { download } from '@renderer/download'
import { t } from '@renderer/i18n'
import { useEditor } from '@renderer/stores/editor'

const isOpen = defineModel<boolean>({ required: true })
const editor = useEditor()
const { saving } = editor
const path = ref('')
const fileName = computed(() => editor.opened!.file.path.replace(/^.*[\\/]/, ''))
const isTaken = computed(() => saving.value?.saved === false && saving.value.path === path.value)

watch(isOpen, () => (path.value = editor.opened!.isBuiltIn ? '' : editor.opened!.kernel))

async function save(): Promise<void> {
  const result = await saving.run({ path: path.value.trim(), overwrite: isTaken.value })
  if (result?.saved) isOpen.value = false
  else if (result) path.value = result.path
}
</script>

<template>
  <DialogCard v-if="isOpen" :title="t('editor.saveTitle')" has-close-button @close="isOpen = false">
    <form class="stack" @submit.prevent="path.trim() && save()">
      <NInput
        v-model:value="path"
        :placeholder="t('editor.pathHint', { fileName })"
        :input-props="{ 'aria-label': t('editor.path'), spellcheck: false }"
      />
      <p v-if="isTaken" class="warning">{{ t('editor.taken') }}</p>
      <CallStatus :call="saving" />
      <div class="row">
        <NButton :type="isTaken ? 'warning' : 'primary'" attr-type="submit" :disabled="!path.trim()">
          {{ t(isTaken ? 'editor.replace' : 'editor.save') }}
        </NButton>
        <NButton @click="download(fileName, editor.text)">{{ t('editor.download') }}</NButton>
      </div>
    </form>
  </DialogCard>
</template>

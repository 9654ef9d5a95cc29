<script setup lang="ts">
import { NButton, NInput } from 'naive-ui'
import { ref } from 'vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import { t } from '@renderer/i18n'
import { useRuns, type ListedRun } from '@renderer/stores/runs'
import { useCall } from '@renderer/use-call'
import DialogCard from '@renderer/components/DialogCard.vue'

const { run } = defineProps<{ run: ListedRun }>()
const emit = defineEmits<{ close: [] }>()
const runs = useRuns()
const tagText = ref(run.tags.join(', '))
const note = ref(run.note)
const saving = useCall('annotateRun')

async function save(): Promise<void> {
  const tags = tagText.value.split(/[,，]/).filter((tag) => tag.trim())
  if (!(await saving.run({ run: run.run, tags, note: note.value }))) return
  await runs.refresh()
  emit('close')
}
</script>

<template>
  <DialogCard :title="t('library.notes')" @close="emit('close')">
    <form class="stack" @submit.prevent="save">
      <NInput
        v-model:value="tagText"
        :placeholder="t('library.tagsHint')"
        :input-props="{ 'aria-label': t('library.columns.tags') }"
      />
      <NInput
        v-model:value="note"
        type="textarea"
        :rows="6"
        :placeholder="t('library.note')"
        :input-props="{ 'aria-label': t('library.note') }"
      />
      <CallStatus :call="saving" />
      <div class="row">
        <span class="fill" />
        <NButton @click="emit('close')">{{ t('common.cancel') }}</NButton>
        <NButton type="primary" attr-type="submit">{{ t('library.save') }}</NButton>
      </div>
    </form>
  </DialogCard>
</template>

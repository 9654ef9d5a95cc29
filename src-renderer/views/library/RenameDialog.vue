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
const name = ref(run.name)
const renaming = useCall('renameRun')

async function rename(): Promise<void> {
  if (!(await renaming.run({ run: run.run, name: name.value }))) return
  await runs.refresh()
  emit('close')
}
</script>

<template>
  <DialogCard :title="t('library.rename')" @close="emit('close')">
    <form class="stack" @submit.prevent="rename">
      <NInput
        v-model:value="name"
        placeholder=""
        :input-props="{ 'aria-label': t('library.columns.name') }"
      />
      <CallStatus :call="renaming" />
      <div class="row">
        <span class="fill" />
        <NButton @click="emit('close')">{{ t('common.cancel') }}</NButton>
        <NButton type="primary" attr-type="submit" :disabled="!name.trim()">{{
          t('library.rename')
        }}</NButton>
      </div>
    </form>
  </DialogCard>
</template>

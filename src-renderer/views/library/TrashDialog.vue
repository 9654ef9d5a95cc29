<script setup lang="ts">
import { NButton, NPopconfirm } from 'naive-ui'
import CallStatus from '@renderer/components/CallStatus.vue'
import { call } from '@renderer/api'
import { formatDate } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useRuns } from '@renderer/stores/runs'
import { useAction, useQuery } from '@renderer/use-call'
import DialogCard from '@renderer/components/DialogCard.vue'

const emit = defineEmits<{ close: [] }>()
const runs = useRuns()
const trash = useQuery('listTrash', () => ({}))
const changing = useAction(async (change: () => Promise<unknown>) => {
  await change()
  await Promise.all([trash.run({}), runs.refresh()])
})
</script>

<template>
  <DialogCard :title="t('library.trash')" @close="emit('close')">
    <div class="stack">
      <p class="muted">{{ t(trash.value?.length === 0 ? 'library.trashIsEmpty' : 'library.trashHint') }}</p>
      <div class="stack list">
        <div v-for="{ run, name, deletedAt } in trash.value?.toReversed()" :key="run" class="row">
          <span class="fill ellipsis" :title="name">{{ run }} {{ name }}</span>
          <span class="muted">{{ formatDate(Date.parse(deletedAt)) }}</span>
          <NButton size="small" @click="changing.run(() => call('restoreRuns', { runs: [run] }))">{{
            t('library.restore')
          }}</NButton>
        </div>
      </div>
      <CallStatus :call="trash" />
      <CallStatus :call="changing" />
      <div class="row">
        <NPopconfirm
          :positive-text="t('library.delete')"
          :negative-text="t('common.cancel')"
          @positive-click="void changing.run(() => call('emptyTrash', {}))"
        >
          <template #trigger>
            <NButton :disabled="!trash.value?.length">{{ t('library.emptyTrash') }}</NButton>
          </template>
          {{ t('library.confirmEmpty') }}
        </NPopconfirm>
        <span class="fill" />
        <NButton @click="emit('close')">{{ t('common.close') }}</NButton>
      </div>
    </div>
  </DialogCard>
</template>

<style scoped>
.list {
  max-height: 50vh;
  overflow-y: auto;
}
</style>

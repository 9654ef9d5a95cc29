<script setup lang="ts">
import { NButton, NDropdown } from 'naive-ui'
import { computed, ref } from 'vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import { downloadExport } from '@renderer/exports'
import { i18n, t } from '@renderer/i18n'
import { useAction, useQuery } from '@renderer/use-call'
import ShareDialog from '../library/ShareDialog.vue'
import type { RunInfo } from '../view'

const { run } = defineProps<{ run: RunInfo }>()
const choices = useQuery('exportChoices', () => ({ run: run.run }))
/** A format that is for other people asks first what to leave out. */
const sharing = ref<'bundle' | 'html'>()
const exporting = useAction(downloadExport)

const exports = computed(() =>
  (choices.value?.formats ?? []).flatMap((format) => {
    if (format === 'csv')
      return choices.value!.tables.map((table) => ({ format, table, label: t('run.exportTable', { table }) }))
    if (format === 'trace' && !run.parts.includes('timeline')) return []
    const key = `run.exportFormats.${format}`
    return [{ format, table: undefined as string | undefined, label: i18n.global.te(key) ? t(key) : format }]
  }),
)

function start(at: number): void {
  const { format, table } = exports.value[at]
  if (format === 'bundle' || format === 'html') sharing.value = format
  else void exporting.run({ run: run.run, format, table })
}
</script>

<template>
  <NDropdown
    trigger="click"
    placement="bottom-end"
    :options="exports.map(({ label }, key) => ({ key, label }))"
    @select="start"
  >
    <NButton size="small" :loading="exporting.running" :disabled="exports.length === 0">{{
      t('run.export')
    }}</NButton>
  </NDropdown>
  <ShareDialog v-if="sharing" :runs="[run.run]" :first-format="sharing" @close="sharing = undefined" />
  <DialogCard
    v-if="exporting.progress || exporting.failure"
    :title="t('run.export')"
    :is-busy="exporting.running"
    has-close-button
    @close="exporting.cancel()"
  >
    <CallStatus :call="exporting" />
  </DialogCard>
</template>

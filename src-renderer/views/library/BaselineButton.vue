<script setup lang="ts">
import { NButton } from 'naive-ui'
import CallStatus from '@renderer/components/CallStatus.vue'
import { t } from '@renderer/i18n'
import { useRuns, type ListedRun } from '@renderer/stores/runs'
import { useCall } from '@renderer/use-call'

const { run = undefined } = defineProps<{ run?: ListedRun }>()
const runs = useRuns()
const setting = useCall('setBaseline')

async function toggle(): Promise<void> {
  await setting.run({ run: run!.isBaseline ? null : run!.run })
  await runs.refresh()
}
</script>

<template>
  <CallStatus v-if="setting.failure" :call="setting" />
  <NButton :disabled="!run" @click="toggle">{{
    t(run?.isBaseline ? 'library.clearBaseline' : 'library.setBaseline')
  }}</NButton>
</template>

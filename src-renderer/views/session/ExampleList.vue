<script setup lang="ts">
import { NButton } from 'naive-ui'
import { useRouter } from 'vue-router'
import CallStatus from '@renderer/components/CallStatus.vue'
import { engineText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'
import { compareRoute, runRoute } from '@renderer/routes'
import { useRuns } from '@renderer/stores/runs'
import { useCall, useQuery } from '@renderer/use-call'

const router = useRouter()
const runs = useRuns()
const examples = useQuery('listExamples', () => ({}))
const making = useCall('runExample')

async function open(id: string): Promise<void> {
  const made = (await making.run({ id }))?.map(({ run }) => run)
  if (!made) return
  await runs.refresh()
  await router.push(made.length > 1 ? compareRoute(made) : runRoute(made[0]))
}
</script>

<template>
  <CallStatus :call="examples" />
  <CallStatus :call="making" />
  <div
    v-for="example in examples.value"
    :key="example.id"
    class="row"
    role="group"
    :aria-label="engineText(example.title)"
  >
    <p class="fill">
      {{ engineText(example.title) }}<br /><span class="muted">{{ engineText(example.description) }}</span>
    </p>
    <NButton size="small" :disabled="making.running" @click="open(example.id)">{{
      t('session.openExample')
    }}</NButton>
  </div>
</template>

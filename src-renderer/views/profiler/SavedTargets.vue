<script setup lang="ts">
import { NButton, NInput } from 'naive-ui'
import { ref } from 'vue'
import { call } from '@renderer/api'
import CallStatus from '@renderer/components/CallStatus.vue'
import { t } from '@renderer/i18n'
import { useCapturing } from '@renderer/stores/capturing'
import { useAction, useQuery } from '@renderer/use-call'

const store = useCapturing()
const targets = useQuery('listTargets', () => ({}))
const name = ref('')
const changing = useAction(async (change: 'save' | 'forget') => {
  targets.value = await (change === 'save'
    ? call('saveTarget', { name: name.value, target: store.filledTarget })
    : call('forgetTarget', { name: name.value }))
})

function choose(saved: NonNullable<typeof targets.value>[number]): void {
  name.value = saved.name
  store.target = { ...saved.target }
}
</script>

<template>
  <span>{{ t('profiler.targetName') }}</span>
  <div class="row">
    <NInput v-model:value="name" placeholder="" :input-props="{ 'aria-label': t('profiler.targetName') }" />
    <NButton :disabled="!name.trim()" @click="changing.run('save')">{{ t('profiler.save') }}</NButton>
    <NButton
      :disabled="!targets.value?.some((saved) => saved.name === name)"
      @click="changing.run('forget')"
      >{{ t('profiler.forget') }}</NButton
    >
  </div>
  <template v-if="targets.value?.length">
    <span>{{ t('profiler.savedTarget') }}</span>
    <div class="row saved">
      <NButton v-for="saved in targets.value" :key="saved.name" size="small" @click="choose(saved)">{{
        saved.name
      }}</NButton>
    </div>
  </template>
  <div v-if="changing.failure" class="failure"><CallStatus :call="changing" /></div>
</template>

<style scoped>
.saved {
  flex-wrap: wrap;
}
.failure {
  grid-column: 1 / -1;
}
</style>

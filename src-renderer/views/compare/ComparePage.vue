<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, type WritableComputedRef } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import EmptyState from '@renderer/components/EmptyState.vue'
import RunPicker from '@renderer/components/RunPicker.vue'
import { t } from '@renderer/i18n'
import ShareButton from '../library/ShareButton.vue'
import RunComparison from './RunComparison.vue'

const route = useRoute()
const router = useRouter()

/** The whole state is in the address, so that Back, a reload and a link all return to it. */
function inQuery(name: string): WritableComputedRef<string> {
  return computed({
    get: () => String(route.query[name] ?? ''),
    set: (value) => void router.replace({ query: { ...route.query, [name]: value || undefined } }),
  })
}
const listed = inQuery('runs')
const [view, shown, operator] = ['view', 'shown', 'operator'].map(inQuery)
const runs = computed({
  get: () => [...new Set(listed.value.split(',').filter(Boolean))],
  set: (ids) => (listed.value = ids.join(',')),
})
</script>

<template>
  <div class="page">
    <div class="row">
      <h1>{{ t('compare.title') }}</h1>
      <RunPicker v-model="runs" class="fill" :placeholder="t('compare.choose')" max-tag-count="responsive" />
      <ShareButton :runs="runs" />
    </div>
    <RunComparison
      v-if="runs.length > 1"
      v-model:runs="runs"
      v-model:view="view"
      v-model:shown="shown"
      v-model:operator="operator"
      class="fill"
    />
    <EmptyState v-else :title="t('compare.empty')" :hint="t('compare.emptyHint')">
      <NButton @click="router.push('/examples')">{{ t('compare.seeExamples') }}</NButton>
    </EmptyState>
  </div>
</template>

<script setup lang="ts">
import { NInput, NTab, NTabs } from 'naive-ui'
import { computed, ref, shallowRef, watch } from 'vue'
import { call } from '@renderer/api'
import CallStatus from '@renderer/components/CallStatus.vue'
import { t } from '@renderer/i18n'
import { useAction, useQuery } from '@renderer/use-call'
import AlignedView from './AlignedView.vue'
import type { SlicePlace } from './comparison'
import DifferencesView from './DifferencesView.vue'
import LinkedTimelines from './LinkedTimelines.vue'
import RunCards from './RunCards.vue'
import SourceChanges from './SourceChanges.vue'

const MAX_ROWS = 5000

/** The first is the baseline. */
const runs = defineModel<string[]>('runs', { required: true })
const view = defineModel<string>('view', { default: '' })
/** The run whose differences are spelled out. */
const shown = defineModel<string>('shown', { default: '' })
const operator = defineModel<string>('operator', { default: '' })

const loading = useAction((ids: string[]) => Promise.all(ids.map((run) => call('getRun', { run }))))
watch(
  () => runs.value.join(),
  () => loading.run(runs.value),
  { immediate: true },
)
const infos = computed(() => loading.value ?? [])
const hasOperators = computed(() => infos.value.some(({ tasks }) => tasks > 1))
const diffing = useQuery('diffRuns', () =>
  infos.value.length > 1
    ? {
        runs: infos.value.map(({ run }) => run),
        operator: (hasOperators.value && operator.value) || undefined,
        maxRows: MAX_ROWS,
      }
    : undefined,
)
const diffs = computed(
  () => (diffing.value?.baseline.run === infos.value[0]?.run && diffing.value?.diffs) || [],
)
const other = computed(() => infos.value.slice(1).find(({ run }) => run === shown.value) ?? infos.value[1])
const diff = computed(() => diffs.value.find(({ run }) => run === other.value.run))

const views = computed(() => {
  const pair = [infos.value[0], other.value]
  const holds = (part: string): boolean => pair.every((info) => info.parts.includes(part))
  const applies = {
    differences: true,
    timelines: infos.value.some(({ parts }) => parts.includes('timeline')),
    aligned: holds('tasks') || (holds('timeline') && pair[0].origin === pair[1].origin),
    source: holds('sources'),
  }
  return Object.entries(applies).flatMap(([name, isShown]) => (isShown ? name : []))
})
const current = computed(() => views.value.find((name) => name === view.value) ?? views.value[0])

const typedOperator = ref('')
watch(operator, (words) => (typedOperator.value = words), { immediate: true })

const place = shallowRef<SlicePlace>()
function reveal(wanted: SlicePlace): void {
  place.value = wanted
  view.value = 'timelines'
}
</script>

<template>
  <div class="stack">
    <CallStatus :call="loading" />
    <template v-if="other">
      <RunCards
        :runs="infos"
        :diffs="diffs"
        :shown="other.run"
        @show="shown = $event"
        @baseline="runs = [$event, ...infos.map(({ run }) => run).filter((run) => run !== $event)]"
      />
      <div class="row">
        <NTabs
          role="tablist"
          :value="current"
          type="line"
          size="small"
          class="fill"
          @update:value="view = $event"
        >
          <NTab
            v-for="name in views"
            :key="name"
            :name="name"
            role="tab"
            tabindex="0"
            :aria-selected="name === current"
            @keydown.enter="view = name"
          >
            {{ t(`compare.views.${name}`) }}
          </NTab>
        </NTabs>
        <NInput
          v-if="hasOperators && current === 'differences'"
          v-model:value="typedOperator"
          style="width: 300px"
          :placeholder="t('compare.operator')"
          :input-props="{ 'aria-label': t('compare.operator') }"
          clearable
          @change="operator = $event.trim()"
          @clear="operator = ''"
        />
      </div>
      <CallStatus :call="diffing" />
      <LinkedTimelines v-if="current === 'timelines'" v-model:place="place" class="fill" :runs="infos" />
      <AlignedView
        v-else-if="current === 'aligned'"
        :key="`${infos[0].run} ${other.run}`"
        class="fill"
        :runs="[infos[0].run, other.run]"
        @reveal="reveal"
      />
      <SourceChanges
        v-else-if="current === 'source'"
        class="fill"
        :runs="[infos[0].run, other.run]"
        :settings="diff?.settings ?? []"
        :rows="diff?.rows ?? []"
      />
      <DifferencesView v-else-if="diff" class="fill" :runs="infos" :diff="diff" @reveal="reveal" />
    </template>
  </div>
</template>

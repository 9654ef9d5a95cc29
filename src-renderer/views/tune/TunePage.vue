<script setup lang="ts">
import { NButton, NCheckbox, NInput } from 'naive-ui'
import { storeToRefs } from 'pinia'
import { computed, ref, watch } from 'vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { kernelText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'
import { useKernels } from '@renderer/stores/kernels'
import { useTuning } from '@renderer/stores/tuning'
import KernelBar from '../editor/KernelBar.vue'
import { useDescription, type KernelDescription } from '../editor/use-description'
import TuneResults from './TuneResults.vue'

const tuning = useTuning()
const { searching } = tuning
const { request, typed } = storeToRefs(tuning)
const simulatesAll = ref(false)

const kernels = useKernels().listing
const listCount = ({ paramSpecs }: KernelDescription): number =>
  Object.values(paramSpecs).filter(({ tune }) => tune).length
// The page first opens on the kernel with the most to tune.
watch(
  () => kernels.value?.toSorted((a, b) => listCount(b) - listCount(a))[0].id,
  (kernel) => kernel && !request.value.kernel && tuning.choose({ kernel }),
  { immediate: true },
)

const valuesIn = (text = ''): string[] => text.split(/[,\s]+/).filter(Boolean)
const isSearched = (values: string[]): boolean =>
  values.length > 1 || values.some((value) => value.includes('..'))
const fixed = computed(() =>
  Object.fromEntries(
    Object.entries(typed.value).flatMap(([name, text]) =>
      isSearched(valuesIn(text)) ? [] : valuesIn(text).map((value) => [name, value]),
    ),
  ),
)
const { describing, description } = useDescription(
  () => (request.value.kernel ? { ...request.value, params: fixed.value } : undefined),
  200,
)
const fields = computed(() =>
  Object.entries(description.value?.paramSpecs ?? {}).map(([name, spec]) => {
    const text = typed.value[name] ?? spec.tune?.join(', ') ?? ''
    return {
      name,
      text,
      values: valuesIn(text),
      hint: kernelText(request.value.kernel, spec.description) || spec.choices?.join(', '),
    }
  }),
)
const searched = computed(() => fields.value.filter(({ values }) => isSearched(values)))

function start(): void {
  void searching.run({
    request: { ...request.value, params: fixed.value },
    space: Object.fromEntries(searched.value.map(({ name, values }) => [name, values])),
    simulate: simulatesAll.value ? 'all' : undefined,
  })
}
</script>

<template>
  <div class="page">
    <div class="row">
      <h1>{{ t('tune.title') }}</h1>
      <KernelBar
        :kernel="request.kernel"
        :description="description"
        :settings="request"
        @update:kernel="tuning.choose({ kernel: $event })"
        @change="request = { ...request, ...$event }"
      />
      <span v-if="request.source" class="muted">{{ t('tune.withDraft') }}</span>
    </div>
    <div class="halves fill">
      <SectionCard :title="t('tune.space')" class="form">
        <p class="muted">{{ t('tune.spaceHint') }}</p>
        <form class="stack" @submit.prevent="searched.length > 0 && start()">
          <label v-for="{ name, text, values, hint } in fields" :key="name" class="field" :title="hint">
            <span class="ellipsis" :class="{ searched: isSearched(values) }">{{ name }}</span>
            <NInput
              :value="text"
              :placeholder="String(description!.params[name])"
              :input-props="{ 'aria-label': name, spellcheck: false }"
              @update:value="typed[name] = $event"
            />
          </label>
          <NCheckbox v-model:checked="simulatesAll">{{ t('tune.simulateAll') }}</NCheckbox>
          <NButton type="primary" attr-type="submit" :disabled="searched.length === 0 || searching.running">{{
            t('tune.start')
          }}</NButton>
        </form>
        <CallStatus v-if="describing.failure" :call="describing" />
      </SectionCard>
      <div class="stack results">
        <CallStatus :call="searching" />
        <TuneResults v-if="searching.value && !searching.running" :tuning="searching.value" />
        <EmptyState v-else-if="!searching.running" :title="t('tune.empty')" :hint="t('tune.emptyHint')" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.halves {
  display: grid;
  grid-template: minmax(0, 1fr) / 380px minmax(0, 1fr);
  gap: 12px;
}
.form,
.results {
  overflow: auto;
}
.field {
  display: grid;
  grid-template-columns: 100px minmax(0, 1fr);
  align-items: center;
  gap: 8px;
}
.searched {
  font-weight: 600;
}
</style>

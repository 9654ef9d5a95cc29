<script setup lang="ts">
import { refDebounced, useEventListener } from '@vueuse/core'
import { NButton, NCheckbox, NInput, NSelect } from 'naive-ui'
import { storeToRefs } from 'pinia'
import { computed, shallowRef, watch } from 'vue'
import { useRoute } from 'vue-router'
import CallStatus from '@renderer/components/CallStatus.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { kernelText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'
import { useSession } from '@renderer/stores/session'
import { useQuery } from '@renderer/use-call'
import ChipOverrides from './ChipOverrides.vue'
import ChoiceOrFile from './ChoiceOrFile.vue'
import EffectSwitches from './EffectSwitches.vue'
import FormField from './FormField.vue'
import ParameterFields from './ParameterFields.vue'

const route = useRoute()
const session = useSession()
const { profiling } = session
const { request } = storeToRefs(session)

const kernels = useQuery('listKernels', () => ({}))
const chips = useQuery('listChips', () => ({}))
watch(
  () => kernels.value,
  (listed) => (request.value.kernel ||= listed?.[0]?.id ?? ''),
)

/** `?from=<run>` starts from an earlier run's settings. */
const earlier = useQuery('getSimulation', () =>
  route.query.from ? { run: String(route.query.from) } : undefined,
)
watch(
  () => earlier.value,
  (simulation) => simulation && (request.value = { ...simulation.request, name: undefined }),
)

// A failure is about the settings that were tried, so it goes when they change.
watch(request, () => profiling.failure && profiling.cancel(), { deep: true })

const settled = refDebounced(
  computed(() => ({ ...request.value, chip: request.value.chip || undefined, name: undefined })),
  150,
)
const describing = useQuery('describeKernel', () => (settled.value.kernel ? settled.value : undefined))
/** The form stays while a value in it is refused. */
const described = shallowRef(describing.value)
watch(
  () => describing.value,
  (description) => description && (described.value = { ...description, id: settled.value.kernel }),
)
// A kernel file may have been edited in another window.
useEventListener('focus', () => settled.value.kernel && describing.run(settled.value))
const kernel = computed(() =>
  [described.value, ...(kernels.value ?? [])].find((known) => known?.id === request.value.kernel),
)
const chip = computed(() => request.value.chip ?? kernel.value?.chip ?? '')
const chipHint = computed(() => {
  const { name, clockMHz, cores } = chips.value?.find(({ id }) => id === chip.value) ?? {}
  const counts = Object.entries(cores ?? {}).map(([kind, count]) => `${count} × ${kind}`)
  return name && [name, ...counts, `${clockMHz} MHz`].join(' · ')
})
const variant = computed(() => request.value.variant ?? kernel.value?.variant ?? '')
const isComplete = computed(() => request.value.kernel !== '' && request.value.chip !== '')
</script>

<template>
  <form class="session fill" @submit.prevent="isComplete && session.start()">
    <div class="page">
      <h1>{{ t('session.title') }}</h1>
      <CallStatus v-for="(query, at) in [kernels, chips, earlier]" :key="at" :call="query" />
      <div v-if="kernels.value" class="halves">
        <div class="stack">
          <SectionCard :title="t('session.what')">
            <template v-if="request.kernel" #actions
              ><RouterLink :to="{ path: '/editor', query: { kernel: request.kernel } }">{{
                t('session.edit')
              }}</RouterLink></template
            >
            <FormField :label="t('session.kernel')" :hint="kernelText(request.kernel, kernel?.description)">
              <ChoiceOrFile
                :model-value="request.kernel"
                :label="t('session.kernel')"
                :file-label="t('session.kernelFile')"
                :ids="kernels.value.map(({ id }) => id)"
                @update:model-value="request = { kernel: $event }"
              />
            </FormField>
            <template v-if="kernel">
              <FormField
                v-if="kernel.variants.length > 1"
                :label="t('session.variant')"
                :hint="kernelText(kernel.id, kernel.variantDescriptions[variant])"
              >
                <NSelect
                  :value="variant"
                  :options="kernel.variants.map((name) => ({ value: name, label: name }))"
                  :input-props="{ 'aria-label': t('session.variant') }"
                  filterable
                  @update:value="request.variant = $event"
                />
              </FormField>
              <FormField :label="t('session.chip')" :hint="chipHint">
                <ChoiceOrFile
                  :model-value="chip"
                  :label="t('session.chip')"
                  :file-label="t('session.chipFile')"
                  :ids="kernel.chips"
                  @update:model-value="request.chip = $event"
                />
              </FormField>
            </template>
          </SectionCard>
          <SectionCard v-if="kernel" :title="t('session.parameters')" :hint="t('session.parametersHint')">
            <ParameterFields v-model="request.params" :kernel="kernel" />
          </SectionCard>
          <RouterLink to="/examples">{{ t('session.examples') }}</RouterLink>
        </div>
        <div v-if="kernel" class="stack">
          <SectionCard :title="t('session.options')">
            <NCheckbox v-model:checked="request.exact">
              {{ t('session.exact') }} <span class="muted">· {{ t('session.exactHint') }}</span>
            </NCheckbox>
            <NCheckbox v-model:checked="request.check">
              {{ t('session.check') }} <span class="muted">· {{ t('session.checkHint') }}</span>
            </NCheckbox>
          </SectionCard>
          <SectionCard :title="t('session.effects')">
            <template #actions>
              <button type="button" class="link" @click="request.without = []">
                {{ t('session.allOn') }}
              </button>
              <button type="button" class="link" @click="request.without = ['all']">
                {{ t('session.allOff') }}
              </button>
            </template>
            <EffectSwitches v-model="request.without" :effects="kernel.effects" />
          </SectionCard>
          <SectionCard v-if="chip" :title="t('session.overrides')">
            <ChipOverrides v-model="request.overrides" :chip="chip" />
          </SectionCard>
        </div>
      </div>
    </div>
    <div class="actions stack">
      <CallStatus v-if="profiling.running || profiling.failure" :call="profiling" />
      <CallStatus v-else-if="describing.failure" :call="describing" />
      <div class="row">
        <NButton type="primary" attr-type="submit" :disabled="!isComplete || profiling.running">
          {{ t('session.start') }}
        </NButton>
        <NInput
          v-model:value="request.name"
          style="width: 320px"
          :placeholder="t('session.name')"
          :input-props="{ 'aria-label': t('session.name') }"
        />
      </div>
    </div>
  </form>
</template>

<style scoped>
.session {
  display: flex;
  flex-direction: column;
}
.halves {
  display: grid;
  grid-template-columns: minmax(0, 5fr) minmax(0, 3fr);
  gap: 12px;
  max-width: 1500px;
}
.halves > .stack {
  gap: 12px;
}
.actions {
  max-height: 45%;
  padding: 10px 16px;
  overflow: auto;
  border-top: 1px solid var(--border);
  background: var(--surface);
}
</style>

<script setup lang="ts">
import { computed } from 'vue'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import type { RunInfo } from '../view'
import ChoiceButtons from './ChoiceButtons.vue'
import FilterBox from './FilterBox.vue'
import OneOrAll from './OneOrAll.vue'
import PagedTable from './PagedTable.vue'
import { useRouteField } from './use-route-field'

const ROWS = ['name', 'pipe', 'core', 'address', 'line'] as const

const { run } = defineProps<{ run: RunInfo }>()
const [byField, core, text] = ['by', 'core', 'filter'].map(useRouteField)
const by = computed(() => ROWS.find((row) => row === byField.value) ?? 'name')
const cores = useQuery('simulatedCores', () => ({ run: run.run }))
</script>

<template>
  <div class="page">
    <div class="row">
      <ChoiceButtons
        :model-value="by"
        :choices="ROWS"
        messages="capture.instructions.by"
        @update:model-value="byField = $event"
      />
      <FilterBox v-model="text" />
      <OneOrAll
        v-model="core"
        :choices="cores.value ?? []"
        :all="t('capture.instructions.allCores')"
        :title-of="String"
      />
    </div>
    <p class="muted">
      {{ t(by === 'line' ? 'capture.instructions.lineHint' : 'capture.instructions.hint') }}
    </p>
    <PagedTable
      :key="by"
      class="fill"
      :run="run.run"
      :name="t('capture.instructions.title')"
      :table="{ of: 'instructions', by, core, text }"
      :first-sort="{ key: 'cycles', descending: true }"
    />
  </div>
</template>

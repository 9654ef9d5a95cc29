<script setup lang="ts">
import { NAlert, NTag } from 'naive-ui'
import { computed } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import CallStatus from '@renderer/components/CallStatus.vue'
import { regionalLocale, t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import type { RunInfo } from '../view'
import ChoiceButtons from './ChoiceButtons.vue'
import type { TableRow } from './columns'
import FilterBox from './FilterBox.vue'
import OneOrAll from './OneOrAll.vue'
import PagedTable from './PagedTable.vue'
import TaskPanel from './TaskPanel.vue'
import TopOperators from './TopOperators.vue'
import { asIndex, useRouteField } from './use-route-field'

const GROUPINGS = ['type', 'name', 'shape'] as const
const ROWS = [...GROUPINGS, 'call'] as const
const KINDS = ['compute', 'communication'] as const

const { run } = defineProps<{ run: RunInfo }>()
const route = useRoute()
const router = useRouter()
const [text, step, kindField, taskField, flagged] = ['filter', 'step', 'kind', 'task', 'flagged'].map(
  useRouteField,
)
const query = useQuery('operatorFacts', () => ({ run: run.run }))
const facts = computed(() => query.value)

const task = computed(() => asIndex(taskField.value))
const kind = computed(() => KINDS.find((known) => known === kindField.value))
const kept = computed(() => ({ filter: text.value, step: step.value, kind: kind.value }))
const by = computed({
  get: () =>
    task.value !== undefined
      ? 'call'
      : (ROWS.find((row) => row === route.query.by) ??
        (facts.value?.lacks.includes('types') ? 'name' : 'type')),
  set: (row) => void router.replace({ query: { ...kept.value, by: row } }),
})

/** The row whose calls are listed, named by one of them. */
const like = computed(() => {
  const grouping = GROUPINGS.find((known) => known === route.query.same)
  const example = asIndex(String(route.query.as))
  return grouping && example !== undefined ? { by: grouping, task: example } : undefined
})

const table = computed(() => ({
  of: 'operators' as const,
  by: by.value,
  text: text.value,
  step: step.value,
  kind: kind.value,
  like: like.value,
  flagged: flagged.value !== undefined,
}))

function pick(row: TableRow): void {
  if (by.value === 'call') void router.replace({ query: { ...route.query, by: 'call', task: row.task } })
  else void router.push({ query: { ...kept.value, by: 'call', same: by.value, as: row.task } })
}

const closeTask = (): unknown => router.replace({ query: { ...route.query, by: 'call', task: undefined } })
const lacking = computed(() =>
  new Intl.ListFormat(regionalLocale(), { type: 'disjunction' }).format(
    facts.value?.lacks.map((lack) => t(`capture.operators.lack.${lack}`)) ?? [],
  ),
)
</script>

<template>
  <div class="page">
    <CallStatus :call="query" />
    <template v-if="facts">
      <NAlert v-if="lacking && !run.parts.includes('opProfile')" type="info" :show-icon="false">
        {{ t('capture.operators.lacks', { what: lacking }) }}
      </NAlert>
      <div class="row">
        <ChoiceButtons v-model="by" :choices="ROWS" messages="capture.operators.by" />
        <FilterBox v-model="text" />
        <OneOrAll
          v-if="facts.hasCommunication"
          v-model="kindField"
          :choices="[...KINDS]"
          :all="t('capture.operators.allKinds')"
          :title-of="(choice) => t(`capture.operators.kind.${choice}`)"
        />
        <OneOrAll
          v-if="facts.steps.length > 1"
          v-model="step"
          :choices="facts.steps"
          :all="t('capture.steps.all')"
          :title-of="(choice) => t('capture.steps.one', { step: choice })"
        />
        <NTag v-if="like || table.flagged" size="small" closable @close="by = 'call'">
          {{ t(`capture.operators.only.${like?.by ?? 'flagged'}`) }}
        </NTag>
        <span class="fill" />
        <RouterLink v-if="facts.flagged > 0" class="warning" :to="{ query: { by: 'call', flagged: 1 } }">
          ⚠ {{ t('capture.operators.flagged', facts.flagged) }}
        </RouterLink>
      </div>
      <TopOperators v-if="by !== 'call'" :run="run.run" :table="table" @pick="pick" />
      <div class="beside fill">
        <PagedTable
          :key="by"
          class="fill"
          :run="run.run"
          :name="t(`capture.operators.tableName.${by}`)"
          :table="table"
          :first-sort="by === 'call' ? undefined : { key: 'totalUs', descending: true }"
          :task="task"
          @pick="pick"
        />
        <TaskPanel v-if="task !== undefined" :run="run.run" :task="task" @close="closeTask" />
      </div>
    </template>
  </div>
</template>

<style scoped>
.beside {
  display: flex;
  gap: 12px;
}
</style>

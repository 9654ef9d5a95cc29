<script setup lang="ts">
import { computed } from 'vue'
import { useRouter } from 'vue-router'
import CallStatus from '@renderer/components/CallStatus.vue'
import { t } from '@renderer/i18n'
import { runRoute } from '@renderer/routes'
import { useQuery } from '@renderer/use-call'
import type { RunInfo } from '../view'
import ChoiceButtons from './ChoiceButtons.vue'
import type { TableRow } from './columns'
import FilterBox from './FilterBox.vue'
import LinkMatrix from './LinkMatrix.vue'
import OneOrAll from './OneOrAll.vue'
import PagedTable from './PagedTable.vue'
import RankSummary from './RankSummary.vue'
import RankTimelines from './RankTimelines.vue'
import { useRouteField } from './use-route-field'

const VIEWS = ['summary', 'links', 'calls', 'timelines'] as const

const { run } = defineProps<{ run: RunInfo }>()
const router = useRouter()
const [viewField, step, text] = ['view', 'step', 'filter'].map(useRouteField)
const view = computed(() => VIEWS.find((known) => known === viewField.value) ?? 'summary')
const query = useQuery('rankReport', () => ({ run: run.run, step: step.value }))
const report = computed(() => query.value)

function showOnTimeline({ rank, startUs, elapsedUs }: TableRow): void {
  const owner = report.value?.ranks.find((candidate) => candidate.rank === rank)
  if (!owner?.hasTimeline || startUs === null) return
  const startNs = Math.round(Number(startUs) * 1000)
  void router.push(
    runRoute(owner.run, 'timeline', { startNs, endNs: startNs + Math.round(Number(elapsedUs) * 1000) }),
  )
}
</script>

<template>
  <div class="page">
    <CallStatus :call="query" />
    <template v-if="report">
      <div class="row">
        <ChoiceButtons
          :model-value="view"
          :choices="VIEWS"
          messages="capture.ranks.view"
          @update:model-value="viewField = $event"
        />
        <OneOrAll
          v-if="report.steps.length > 1 && view !== 'timelines'"
          v-model="step"
          :choices="report.steps"
          :all="t('capture.steps.all')"
          :title-of="(choice) => t('capture.steps.one', { step: choice })"
        />
        <template v-if="view === 'calls'">
          <FilterBox v-model="text" />
          <span class="muted fill">{{ t('capture.ranks.callsHint') }}</span>
        </template>
      </div>
      <RankSummary v-if="view === 'summary'" :report="report" />
      <LinkMatrix v-else-if="view === 'links'" :links="report.links" />
      <PagedTable
        v-else-if="view === 'calls'"
        class="fill"
        :run="run.run"
        :name="t('capture.ranks.view.calls')"
        :table="{ of: 'communication', step, text }"
        @pick="showOnTimeline"
      />
      <RankTimelines v-else :report="report" :run="run.run" />
    </template>
  </div>
</template>

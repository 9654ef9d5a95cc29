<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed, shallowRef } from 'vue'
import { useRouter } from 'vue-router'
import type { TunePoint } from '@engine/tuning/tune/evaluate'
import type { ResultOf } from '@main/workbench/api'
import { call } from '@renderer/api'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatChange, formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { compareRoute, runRoute } from '@renderer/routes'
import { useRuns } from '@renderer/stores/runs'
import { useAction } from '@renderer/use-call'
import { byMerit, pointText } from './heat-cells'
import SpaceMap from './SpaceMap.vue'

const { tuning } = defineProps<{ tuning: ResultOf<'tune'> }>()
const [router, runs] = [useRouter(), useRuns()]
const best = computed(() => tuning.best!)
const startUs = computed(() => tuning.start?.simulatedUs)
const picked = shallowRef<TunePoint>()
const chosen = computed(() => picked.value ?? best.value)
const rows = computed(() => tuning.points.toSorted(byMerit))

const columns = computed((): TableColumn<TunePoint>[] => [
  ...Object.entries(tuning.space).map(([name, values]) => ({
    key: `param ${name}`,
    title: name,
    value: ({ params }: TunePoint) => params[name],
    width: 32 + 7.5 * Math.max(...[name, ...values].map((text) => String(text).length)),
  })),
  ...['simulatedUs', 'estimatedUs', 'predictedUs', 'predictedCachedUs'].map((key) => ({
    key,
    title: t(`tune.${key}`),
    format: formatUs,
    unit: 'us',
  })),
  { key: 'refusal', title: t('tune.refusal') },
])

const opening = useAction(async (points: TunePoint[], options) => {
  const { request } = tuning
  const made: string[] = []
  for (const { params } of points)
    made.push((await call('profile', { ...request, params: { ...request.params, ...params } }, options)).run)
  await runs.refresh()
  await router.push(made.length > 1 ? compareRoute(made) : runRoute(made[0]))
})
</script>

<template>
  <SectionCard
    :title="t('tune.result')"
    :hint="t('tune.of', { kernel: tuning.request.kernel, chip: tuning.request.chip })"
  >
    <div class="figures">
      <KeyFigure :label="t('tune.best')" :value="formatUs(best.simulatedUs)" :note="pointText(best)" />
      <KeyFigure
        v-if="startUs"
        :label="t('tune.againstStart')"
        :value="formatChange(best.simulatedUs! / startUs - 1, formatPercent)"
        :note="t('tune.startTime', { time: formatUs(startUs) })"
      />
      <KeyFigure
        :label="t('tune.legal')"
        :value="String(tuning.tried)"
        :note="t('tune.counts', { simulated: tuning.simulated, pruned: tuning.pruned })"
      />
    </div>
    <SpaceMap :tuning="tuning" @pick="picked = $event" />
  </SectionCard>
  <div class="row">
    <span class="fill ellipsis">{{ pointText(chosen) }}</span>
    <NButton v-if="startUs" :disabled="!!chosen.refusal" @click="opening.run([tuning.start!, chosen])">{{
      t('tune.compare')
    }}</NButton>
    <NButton type="primary" :disabled="!!chosen.refusal" @click="opening.run([chosen])">{{
      t('tune.open')
    }}</NButton>
  </div>
  <p v-if="chosen.refusal" class="warning">{{ chosen.refusal }}</p>
  <CallStatus :call="opening" />
  <DataTable
    class="points"
    :name="t('tune.points')"
    :columns="columns"
    :rows="rows"
    :is-selected="(point) => point === picked"
    @pick="picked = $event"
  />
</template>

<style scoped>
.points {
  flex: 1 0 160px;
}
</style>

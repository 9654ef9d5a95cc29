<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Roofline } from '@engine/analysis/roofline/roofline'
import CallStatus from '@renderer/components/CallStatus.vue'
import RunPicker from '@renderer/components/RunPicker.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { t } from '@renderer/i18n'
import type { ListedRun } from '@renderer/stores/runs'
import { useQuery } from '@renderer/use-call'
import type { RunInfo } from '../view'
import ComponentTable from './ComponentTable.vue'
import CorrectnessCard from './CorrectnessCard.vue'
import FindingList from './FindingList.vue'
import RemedyList from './RemedyList.vue'
import RooflineChart from './RooflineChart.vue'
import { thresholds } from './thresholds'
import UpgradeList from './UpgradeList.vue'
import VerdictBanner from './VerdictBanner.vue'

const { run, roofline } = defineProps<{ run: RunInfo; roofline: Roofline }>()
const otherIds = ref<string[]>([])
const others = useQuery('getRooflines', () =>
  otherIds.value.length > 0 ? { runs: otherIds.value, thresholds: thresholds.value } : undefined,
)
const charted = computed(() => [{ name: run.name, roofline }, ...(others.value ?? [])])
const isOtherKernel = (other: ListedRun): boolean =>
  other.run !== run.run && (other.origin === 'simulated' || other.tasks === 1)
const isFaulty = run.check?.passed === false || Boolean(run.hazards?.length)
</script>

<template>
  <VerdictBanner :verdict="roofline.verdict" :reason="roofline.reason" :notes="roofline.notes" />
  <CorrectnessCard v-if="isFaulty" :run="run" />
  <div class="columns">
    <div class="stack column">
      <SectionCard
        :title="t('diagnosis.advice')"
        :hint="run.findings?.length ? t('diagnosis.adviceHint') : undefined"
      >
        <FindingList v-if="run.findings?.length" :run="run" :findings="run.findings" />
        <RemedyList v-else :remedies="roofline.remedies" :were-tried="run.upgrades !== undefined" />
      </SectionCard>
      <CorrectnessCard v-if="run.origin === 'simulated' && !isFaulty" :run="run" />
    </div>
    <div class="stack column">
      <SectionCard :title="t('roofline.title')">
        <template #actions>
          <RunPicker
            v-model="otherIds"
            :filter="isOtherKernel"
            :placeholder="t('diagnosis.addRuns')"
            size="small"
            :max-tag-count="1"
            style="width: 60%"
          />
        </template>
        <CallStatus :call="others" />
        <RooflineChart :runs="charted" />
        <ComponentTable :roofline="roofline" />
      </SectionCard>
      <SectionCard
        v-if="run.upgrades?.length"
        :title="t('diagnosis.upgrades')"
        :hint="t('diagnosis.upgradesHint')"
      >
        <UpgradeList :upgrades="run.upgrades" :run-us="run.durationUs" />
      </SectionCard>
    </div>
  </div>
</template>

<style scoped>
.column {
  gap: 12px;
  min-width: 0;
}
</style>

<script setup lang="ts">
import { computed } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import type { LineCost } from '@engine/analysis/costs/line-costs'
import type { SourceFile } from '@engine/run/steps'
import DataTable from '@renderer/components/DataTable.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatNs, formatNumber } from '@renderer/format'
import { t } from '@renderer/i18n'
import { sliceRoute } from '@renderer/routes'
import type { RunInfo } from '../view'
import { COST_COLUMNS } from './cost-gutters'
import CostedCode from './CostedCode.vue'
import FindingList from './FindingList.vue'
import { lineRoute, placeText, type Place } from './links'

const { run, lines, sources } = defineProps<{ run: RunInfo; lines: LineCost[]; sources: SourceFile[] }>()
const [route, router] = [useRoute(), useRouter()]

const ranked = computed(() => lines.toSorted((a, b) => b.criticalNs - a.criticalNs || b.stallNs - a.stallNs))
const place = computed((): Place | undefined =>
  route.query.line ? { file: String(route.query.file), line: Number(route.query.line) } : ranked.value[0],
)
const source = computed(() => sources.find(({ path }) => path === place.value?.file) ?? sources[0])
const isMarked = ({ file, line }: Place): boolean => file === place.value?.file && line === place.value.line
const cost = computed(() => lines.find(isMarked))
const findings = computed(() => run.findings?.filter(({ places }) => places.some(isMarked)) ?? [])
const mark = (marked: Place): void => void router.replace(lineRoute(run.run, marked))

const columns: TableColumn<LineCost>[] = [
  { key: 'line', title: t('diagnosis.columns.line'), value: placeText },
  ...COST_COLUMNS.map((key) => ({
    key,
    title: t(`diagnosis.columns.${key}`),
    format: formatNs,
    unit: 'ns',
    width: 82,
  })),
]
</script>

<template>
  <div class="split fill">
    <CostedCode
      v-if="source"
      :key="source.path"
      :source="source"
      :lines="lines.filter(({ file }) => file === source.path)"
      :run-ns="run.durationUs * 1000"
      :line="place?.line"
      @pick="mark({ file: source.path, line: $event })"
    >
      {{ source.path }}
    </CostedCode>
    <div class="stack side">
      <SectionCard v-if="place && (cost || findings.length > 0)" :title="placeText(place)" :hint="cost?.pipe">
        <template v-if="cost" #actions>
          <RouterLink :to="sliceRoute(run.run, cost.slice)">{{
            t('diagnosis.longestOnTimeline')
          }}</RouterLink>
        </template>
        <dl v-if="cost" class="facts">
          <template v-if="cost.instructions > 0">
            <dt>{{ t('diagnosis.instructions') }}</dt>
            <dd>
              {{
                t('diagnosis.each', {
                  count: formatNumber(cost.instructions),
                  time: formatNs(cost.busyNs / cost.instructions),
                })
              }}
            </dd>
          </template>
          <template v-for="(ns, cause) in cost.stallNsByCause" :key="cause">
            <dt>{{ t(`diagnosis.stalls.${cause}`) }}</dt>
            <dd>{{ formatNs(ns) }}</dd>
          </template>
        </dl>
        <FindingList v-if="findings.length > 0" :run="run" :findings="findings" is-brief />
      </SectionCard>
      <DataTable
        class="fill"
        :name="t('diagnosis.costliest')"
        :columns="columns"
        :rows="ranked"
        :is-selected="isMarked"
        @pick="mark"
      />
    </div>
  </div>
</template>

<style scoped>
.split {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 410px;
  gap: 12px;
}
.side {
  min-height: 0;
}
</style>

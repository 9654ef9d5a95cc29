<script setup lang="ts">
import { computed } from 'vue'
import { useRoute } from 'vue-router'
import type { RankReport, RankRow } from '@engine/analysis/capture/ranks'
import DataTable from '@renderer/components/DataTable.vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatChange, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { runRoute } from '@renderer/routes'
import { columnOf, SPLIT_FIELDS } from './columns'
import SplitChart from './SplitChart.vue'

const { report } = defineProps<{ report: RankReport }>()
const route = useRoute()
const slow = computed(() => report.slowRank)
const slowRow = computed(() => report.ranks.find(({ rank }) => rank === slow.value?.rank))
const rankTitle = (rank: number): string => t('capture.ranks.one', { rank })
const bars = computed(() =>
  report.ranks.flatMap(({ rank, split }) => (split ? [{ ...split, title: rankTitle(rank) }] : [])),
)
const columns = computed((): TableColumn<RankRow>[] => [
  { ...columnOf<RankRow>('rank'), width: 110 },
  ...SPLIT_FIELDS.map((field) => columnOf<RankRow>(field, 'us', ({ split }) => split?.[field])),
  ...(report.ranks.some(({ sharedCalls }) => sharedCalls > 0)
    ? [
        columnOf<RankRow>('lastCalls', 'plain'),
        columnOf<RankRow>('causedWaitUs', 'us'),
        columnOf<RankRow>('waitedUs', 'us'),
      ]
    : []),
])
</script>

<template>
  <SectionCard :title="t('capture.slow.title')">
    <div v-if="slow && slowRow" class="columns">
      <div class="figures">
        <KeyFigure
          :label="t('capture.slow.waitedFor')"
          :value="rankTitle(slow.rank)"
          :note="
            slow.alsoSlow.length > 0 ? t('capture.slow.also', { ranks: slow.alsoSlow.join(', ') }) : undefined
          "
        />
        <KeyFigure
          :label="t(`capture.slow.delay.${slow.basis}`)"
          :value="formatUs(slow.delayUs)"
          :note="slow.basis === 'calls' ? t('capture.slow.lastAt', { ...slowRow }) : undefined"
          :formula="t(`capture.slow.formula.${slow.basis}`)"
        />
        <template v-for="field in ['extraComputeUs', 'extraIdleUs'] as const" :key="field">
          <KeyFigure
            v-if="slow[field] !== undefined"
            :label="t(`capture.slow.${field}`)"
            :value="formatChange(slow[field], formatUs)"
            :note="t('capture.slow.againstOthers')"
            :formula="t('capture.slow.formula.extra')"
          />
        </template>
      </div>
      <dl class="facts">
        <template v-for="(call, at) in slow.calls" :key="at">
          <dt class="ellipsis">
            <RouterLink :to="{ query: { ...route.query, view: 'calls', filter: call.name } }">{{
              call.name
            }}</RouterLink>
          </dt>
          <dd class="ellipsis">
            {{
              t(
                'capture.slow.evidence',
                { ranks: call.waitingRanks.join(', '), time: formatUs(call.waitUs) },
                call.waitingRanks.length,
              )
            }}
          </dd>
        </template>
      </dl>
    </div>
    <p v-else-if="report.comparable">{{ t('capture.slow.none') }}</p>
    <p v-else>{{ t(report.ranks.length > 1 ? 'capture.slow.incomparable' : 'capture.slow.alone') }}</p>
    <p v-if="report.missingRanks.length > 0" class="warning">
      {{ t('capture.slow.missing', { ranks: report.missingRanks.join(', ') }) }}
    </p>
  </SectionCard>
  <SectionCard :title="t('capture.ranks.split')" :hint="t('capture.ranks.splitHint')">
    <SplitChart v-if="bars.length > 0" :bars="bars" />
    <DataTable
      :name="t('capture.ranks.title')"
      :columns="columns"
      :rows="report.ranks"
      :max-rows="16"
      :is-selected="(row) => row === slowRow"
    >
      <template #cell-rank="{ row }">
        <RouterLink :to="runRoute(row.run)">{{ rankTitle(row.rank) }}</RouterLink>
      </template>
    </DataTable>
  </SectionCard>
</template>

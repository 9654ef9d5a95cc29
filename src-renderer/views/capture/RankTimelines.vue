<script setup lang="ts">
import { NCheckbox, NInputNumber, NSelect } from 'naive-ui'
import { computed, reactive, ref } from 'vue'
import type { RankReport, RankRow } from '@engine/analysis/capture/ranks'
import EmptyState from '@renderer/components/EmptyState.vue'
import { formatNs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { TimeAxis } from '@renderer/timeline/time-axis'
import TimelineView from '@renderer/timeline/TimelineView.vue'

const { report, run } = defineProps<{ report: RankReport; run: string }>()
const axis = new TimeAxis()
const drawable = report.ranks.filter(({ hasTimeline }) => hasTimeline)
const undrawable = report.ranks.filter(({ hasTimeline }) => !hasTimeline).map(({ rank }) => rank)

/** At first two: the open run and the slow rank, or else the first ones. */
const interestOf = (row: RankRow): number => Number(row.run === run || row.rank === report.slowRank?.rank)
const chosen = ref(
  drawable
    .toSorted((a, b) => interestOf(b) - interestOf(a))
    .slice(0, 2)
    .map(({ rank }) => rank),
)
const shown = computed(() => drawable.filter(({ rank }) => chosen.value.includes(rank)))

const offsetsUs = reactive(new Map<number, number>())
const suggestedUs = (row: RankRow): number => (row.suggestedOffsetNs ?? 0) / 1000
const largestOffsetNs = Math.max(0, ...drawable.map((row) => Math.abs(row.suggestedOffsetNs ?? 0)))
const isAligned = computed({
  get: () => drawable.every((row) => (offsetsUs.get(row.rank) ?? 0) === suggestedUs(row)),
  set: (aligned) => drawable.forEach((row) => offsetsUs.set(row.rank, aligned ? suggestedUs(row) : 0)),
})
</script>

<template>
  <EmptyState
    v-if="drawable.length === 0"
    :title="t('capture.clocks.none')"
    :hint="t('capture.clocks.noneHint')"
  />
  <template v-else>
    <div class="row">
      <NSelect
        v-model:value="chosen"
        class="ranks"
        size="small"
        multiple
        max-tag-count="responsive"
        :aria-label="t('capture.ranks.title')"
        :options="drawable.map(({ rank }) => ({ value: rank, label: t('capture.ranks.one', { rank }) }))"
      />
      <NCheckbox v-if="largestOffsetNs > 0" v-model:checked="isAligned" size="small">
        {{ t('capture.clocks.align', { offset: formatNs(largestOffsetNs) }) }}
      </NCheckbox>
      <span v-if="undrawable.length > 0" class="muted ellipsis">
        {{ t('capture.clocks.without', { ranks: undrawable.join(', ') }) }}
      </span>
    </div>
    <TimelineView
      v-for="row in shown"
      :key="row.run"
      class="rank"
      :run="row.run"
      :axis="axis"
      :folded-roles="['host', 'runtime']"
      :offset-ns="row.originNs + 1000 * (offsetsUs.get(row.rank) ?? 0)"
      :title="t('capture.ranks.one', { rank: row.rank })"
    >
      <template #toolbar>
        <span class="muted">{{ t('capture.clocks.offset') }}</span>
        <NInputNumber
          class="offset"
          size="small"
          :show-button="false"
          :value="offsetsUs.get(row.rank) ?? 0"
          :input-props="{ 'aria-label': t('capture.clocks.offset') }"
          @update:value="offsetsUs.set(row.rank, $event ?? 0)"
        >
          <template #suffix>µs</template>
        </NInputNumber>
      </template>
    </TimelineView>
  </template>
</template>

<style scoped>
.ranks {
  flex: 0 1 320px;
}
.timeline.rank {
  flex: 1 0 290px;
  border: 1px solid var(--border);
}
.offset {
  width: 140px;
}
</style>

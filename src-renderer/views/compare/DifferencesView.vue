<script setup lang="ts">
import { computed } from 'vue'
import type { RunDiff } from '@engine/analysis/diff/diff'
import type { DiffRow, RowKind } from '@engine/analysis/diff/rows'
import SectionCard from '@renderer/components/SectionCard.vue'
import { engineText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'
import type { RunInfo } from '../view'
import ChangeTable from './ChangeTable.vue'
import { placeOf, type SlicePlace } from './comparison'
import RooflineMove from './RooflineMove.vue'
import SettingChanges from './SettingChanges.vue'

const WIDE: RowKind[] = ['operator', 'line', 'slice']

const { runs, diff } = defineProps<{ runs: RunInfo[]; diff: RunDiff }>()
const emit = defineEmits<{ reveal: [place: SlicePlace] }>()
const byKind = computed(() => Map.groupBy(diff.rows, ({ kind }) => kind))

const placeOfRow = (row: DiffRow): SlicePlace | undefined =>
  placeOf([runs[0].run, diff.run], [row.baselineSlice, row.slice])

function reveal(row: DiffRow): void {
  const place = placeOfRow(row)
  if (place) emit('reveal', place)
}
</script>

<template>
  <div class="differences">
    <SectionCard :title="t('compare.account')" class="wide">
      <p>{{ diff.account.map((sentence) => engineText(sentence)).join(' ') }}</p>
      <p v-for="caveat in diff.caveats" :key="caveat" class="warning">{{ engineText(caveat) }}</p>
      <SettingChanges v-if="diff.settings.length > 0" :settings="diff.settings" />
    </SectionCard>
    <SectionCard
      v-for="[kind, rows] in byKind"
      :key="kind"
      :class="{ wide: WIDE.includes(kind) }"
      :title="t(`compare.kinds.${kind}.title`)"
      :hint="t(`compare.kinds.${kind}.hint`)"
    >
      <ChangeTable :kind="kind" :rows="rows" :on-pick="rows.some(placeOfRow) ? reveal : undefined" />
    </SectionCard>
    <RooflineMove :runs="runs.map(({ run }) => run)" />
  </div>
</template>

<style scoped>
.differences {
  display: grid;
  grid-auto-flow: dense;
  grid-auto-rows: max-content;
  grid-template-columns: repeat(auto-fit, minmax(min(590px, 100%), 1fr));
  gap: 8px;
  overflow: auto;
}
.wide {
  grid-column: 1 / -1;
}
</style>

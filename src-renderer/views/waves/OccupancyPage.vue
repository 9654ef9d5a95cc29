<script setup lang="ts">
import { NInputNumber, NSelect } from 'naive-ui'
import { computed, reactive, ref } from 'vue'
import { useRoute } from 'vue-router'
import type { CompiledKernel } from '@engine/analysis/waves/resource-usage'
import CallStatus from '@renderer/components/CallStatus.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { engineText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import OccupancyChart from './OccupancyChart.vue'
import OccupancyFigures from './OccupancyFigures.vue'
import ResourceReport from './ResourceReport.vue'

const FIELDS = [
  { name: 'threads', start: 256, step: 64 },
  { name: 'registers', start: 32, step: 8 },
  { name: 'scalarRegisters', start: 16, step: 4 },
  { name: 'sharedBytes', start: 0, step: 1024 },
] as const
const CURVES = ['threads', 'registers', 'sharedBytes'] as const
const WIDTHS = [32, 64].map((value) => ({ value, label: String(value) }))

const { query } = useRoute()
const block = reactive<Record<string, number | null>>(
  Object.fromEntries(
    FIELDS.map(({ name, start }) => [name, /^\d+$/.test(String(query[name])) ? Number(query[name]) : start]),
  ),
)
const chip = ref<string>()
const waveWidth = ref<number>()
const chips = useQuery('listWaveChips', () => ({}))
const chipOptions = computed(() => chips.value?.map((value) => ({ value, label: value })))

const report = useQuery('occupancy', () => ({
  // The run's own chip, overrides included, holds until another is chosen.
  run: typeof query.run === 'string' && !chip.value && !waveWidth.value ? query.run : undefined,
  chip: chip.value,
  overrides: waveWidth.value ? { 'dialect.waveWidth': waveWidth.value } : undefined,
  ...Object.fromEntries(Object.entries(block).filter(([, value]) => value !== null)),
}))

function take({ registers, scalarRegisters, sharedBytes }: CompiledKernel): void {
  Object.assign(block, { registers, scalarRegisters: scalarRegisters ?? block.scalarRegisters, sharedBytes })
}
</script>

<template>
  <div class="page">
    <div class="columns">
      <SectionCard :title="t('waves.block')">
        <div class="fields">
          <span>{{ t('waves.chip') }}</span>
          <NSelect
            :value="chip ?? report.value?.chip ?? chips.value?.[0]"
            :options="chipOptions"
            :aria-label="t('waves.chip')"
            @update:value="chip = $event"
          />
          <span>{{ t('waves.waveWidth') }}</span>
          <NSelect
            :value="waveWidth ?? report.value?.waveWidth"
            :options="WIDTHS"
            placeholder=""
            :aria-label="t('waves.waveWidth')"
            @update:value="waveWidth = $event"
          />
          <template v-for="{ name, start, step } in FIELDS" :key="name">
            <span>{{ t(`waves.${name}`) }}</span>
            <NInputNumber
              v-model:value="block[name]"
              :min="0"
              :step="step"
              :show-button="false"
              :placeholder="String(start)"
              :input-props="{ 'aria-label': t(`waves.${name}`) }"
            />
          </template>
        </div>
      </SectionCard>
      <ResourceReport @read="take" />
    </div>
    <CallStatus v-if="report.failure" :call="report" />
    <SectionCard v-if="report.value" :title="t('waves.occupancy')">
      <div class="figures">
        <OccupancyFigures :occupancy="report.value" />
        <dl class="facts limits" :aria-label="t('waves.limits')">
          <template v-for="{ limit, blocks } in report.value.limits" :key="limit">
            <dt>{{ engineText(limit, 'occupancy') }}</dt>
            <dd :class="{ warning: blocks === report.value.blocks }">{{ t('waves.blockCount', blocks) }}</dd>
          </template>
        </dl>
      </div>
      <div class="charts">
        <OccupancyChart
          v-for="resource in CURVES"
          :key="resource"
          :report="report.value"
          :resource="resource"
        />
      </div>
    </SectionCard>
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: max-content 200px;
  align-items: center;
  gap: 6px 16px;
}
.limits {
  grid-template-columns: max-content max-content;
}
.charts {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(300px, 1fr));
  gap: 12px;
}
</style>

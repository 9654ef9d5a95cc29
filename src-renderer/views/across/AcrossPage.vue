<script setup lang="ts">
import { NButton, NInputNumber, NSelect, type SelectOption } from 'naive-ui'
import { computed, reactive, ref, watch } from 'vue'
import { useRouter } from 'vue-router'
import type { ChipRow } from '@engine/tuning/estimate/across-chips'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { engineText } from '@renderer/engine-text'
import { formatQuantity, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { runRoute } from '@renderer/routes'
import { useRuns } from '@renderer/stores/runs'
import { useCall } from '@renderer/use-call'
import ThroughputChart from './ThroughputChart.vue'

const DTYPES = ['fp16', 'bf16', 'fp32', 'int8'] as const

const router = useRouter()
const operator = ref<'add' | 'matmul'>('add')
const dtype = ref<(typeof DTYPES)[number]>('fp16')
const sizesByOperator = reactive({ add: { n: 1 << 24 }, matmul: { m: 2048, n: 2048, k: 2048 } })
const sizes = computed((): Record<string, number> => sizesByOperator[operator.value])
const isComplete = computed(() => Object.values(sizes.value).every(Boolean))
const optionsOf = (names: readonly string[]): SelectOption[] =>
  names.map((name) => ({ value: name, label: name }))

const across = useCall('acrossChips')
function simulate(): void {
  if (isComplete.value) across.run({ operator: operator.value, dtype: dtype.value, ...sizes.value })
}
watch([operator, dtype], simulate, { immediate: true })

const runs = useRuns()
const profile = useCall('profile')
async function open({ request }: ChipRow): Promise<void> {
  const opened = request && (await profile.run(request))
  if (!opened) return
  await runs.refresh()
  await router.push(runRoute(opened.run))
}

const rate = (key: string, title: string, unit: string): TableColumn<ChipRow> => ({
  key,
  title,
  unit,
  format: (value) => formatQuantity(value, unit),
})
const columns: TableColumn<ChipRow>[] = [
  { key: 'name', title: t('across.chip'), width: 170 },
  { key: 'kernel', title: t('across.kernel'), value: ({ request }) => request?.kernel, width: 210 },
  { key: 'dtype', title: t('across.dtype'), width: 60 },
  { key: 'simulatedUs', title: t('across.simulated'), format: formatUs, unit: 'us' },
  { key: 'rooflineUs', title: t('across.roofline'), format: formatUs, unit: 'us' },
  rate('operationsPerSecond', t('across.operations'), 'op/s'),
  rate('bytesPerSecond', t('across.bytes'), 'B/s'),
  {
    key: 'trust',
    title: t('across.trust'),
    value: ({ trust, reason }) => engineText(reason ?? trust?.label),
  },
]
</script>

<template>
  <div class="page">
    <h1>{{ t('across.title') }}</h1>
    <div class="row">
      <NSelect
        v-model:value="operator"
        class="choice"
        filterable
        :options="optionsOf(['add', 'matmul'])"
        :input-props="{ 'aria-label': t('across.operator') }"
      />
      <NSelect
        v-model:value="dtype"
        class="choice"
        filterable
        :options="optionsOf(DTYPES)"
        :input-props="{ 'aria-label': t('across.dtype') }"
      />
      <NInputNumber
        v-for="(_, name) in sizes"
        :key="operator + name"
        v-model:value="sizes[name]"
        class="choice"
        :min="1"
        :precision="0"
        :show-button="false"
        :input-props="{ 'aria-label': name }"
        @keyup.enter="simulate"
      >
        <template #prefix
          ><span class="muted">{{ name }}</span></template
        >
      </NInputNumber>
      <NButton type="primary" :disabled="across.running || !isComplete" @click="simulate">{{
        t('across.simulate')
      }}</NButton>
    </div>
    <CallStatus :call="across" />
    <template v-if="across.value">
      <SectionCard :title="across.value.operator" :hint="t('across.chartHint')">
        <ThroughputChart :rows="across.value.rows" />
      </SectionCard>
      <SectionCard :title="t('across.table')" :hint="t('across.tableHint')">
        <CallStatus :call="profile" />
        <DataTable
          :name="t('across.title')"
          :columns="columns"
          :rows="across.value.rows"
          :max-rows="30"
          @pick="open"
        />
      </SectionCard>
    </template>
    <EmptyState v-else-if="!across.running" :title="t('across.empty')" :hint="t('across.emptyHint')" />
  </div>
</template>

<style scoped>
.choice {
  flex: 0 0 130px;
}
</style>

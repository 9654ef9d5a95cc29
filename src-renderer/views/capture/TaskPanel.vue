<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed } from 'vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { formatInstant, formatNumber, formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { sliceRoute } from '@renderer/routes'
import { useQuery } from '@renderer/use-call'
import { PIPE_RATIO } from './columns'

const { run, task } = defineProps<{ run: string; task: number }>()
defineEmits<{ close: [] }>()
const query = useQuery('taskDetails', () => ({ run, task }))
const details = computed(() => query.value)
const texts = computed(() => Object.entries(details.value?.text ?? {}).filter(([, text]) => text))
</script>

<template>
  <SectionCard class="panel" :title="t('capture.operators.call')">
    <template #actions>
      <RouterLink v-if="details && details.slice !== null" :to="sliceRoute(run, details.slice)">
        {{ t('capture.showOnTimeline') }}
      </RouterLink>
      <NButton size="small" quaternary @click="$emit('close')">{{ t('common.close') }}</NButton>
    </template>
    <CallStatus :call="query" />
    <template v-if="details">
      <p v-for="{ counter, value } in details.impossible" :key="counter" class="warning">
        ⚠ {{ t('capture.operators.impossible', { counter, value: formatNumber(value) }) }}
      </p>
      <dl class="facts">
        <template v-for="[key, text] in texts" :key="key">
          <dt>{{ t(`capture.columns.${key}`) }}</dt>
          <dd>{{ text }}</dd>
        </template>
        <dt>{{ t('capture.columns.startUs') }}</dt>
        <dd>{{ Number.isFinite(details.startUs) ? formatInstant(details.startUs * 1000) : '–' }}</dd>
        <dt>{{ t('capture.columns.durationUs') }}</dt>
        <dd>{{ formatUs(details.durationUs) }}</dd>
        <template v-for="(value, counter) in details.counters" :key="counter">
          <dt>{{ counter }}</dt>
          <dd>{{ PIPE_RATIO.test(counter) ? formatPercent(value) : formatNumber(value, 7) }}</dd>
        </template>
      </dl>
    </template>
  </SectionCard>
</template>

<style scoped>
.panel {
  flex: none;
  width: 350px;
  overflow: auto;
}
</style>

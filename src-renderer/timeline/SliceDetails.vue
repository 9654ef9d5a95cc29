<script setup lang="ts">
import { computed } from 'vue'
import type { SliceFacts } from '@engine/run/viewport-details'
import type { ResultOf } from '@main/workbench/api'
import { formatBytes, formatInstant, formatNs, formatNumber } from '../format'
import { t } from '../i18n'
import { runRoute } from '../routes'
import { useQuery } from '../use-call'
import { hasRunTab } from '../views/registry'
import { sliceNote } from './slice-text'
import { useTimeline } from './timeline-state'

const { slice } = defineProps<{ slice: ResultOf<'sliceDetails'> }>()
const state = useTimeline()
const run = useQuery('getRun', () => ({ run: state.source.run }))

const links = computed(() => {
  const link = (label: string, other: SliceFacts): [string, SliceFacts] => [label, other]
  const { enabler, step, incoming, outgoing } = slice
  return [
    ...(enabler ? [link(t(step?.isWait ? 'timeline.slice.endedBy' : 'timeline.slice.after'), enabler)] : []),
    ...incoming
      .filter((other) => other.slice !== enabler?.slice)
      .map((other) => link(t('timeline.slice.from', { flow: other.flowName }), other)),
    ...outgoing.map((other) => link(t('timeline.slice.to', { flow: other.flowName }), other)),
  ]
})

const amountText = (amount: number, unit: string): string =>
  /^(B|bytes?)$/.test(unit) ? formatBytes(amount) : `${formatNumber(amount)} ${unit}`
</script>

<template>
  <div class="slice fill">
    <dl class="facts">
      <template v-if="sliceNote(slice)">
        <dt>{{ t('timeline.slice.kind') }}</dt>
        <dd>{{ sliceNote(slice) }}</dd>
      </template>
      <dt>{{ t('timeline.slice.lane') }}</dt>
      <dd>{{ state.tracks.value[slice.track].id }}</dd>
      <template v-if="slice.category">
        <dt>{{ t('timeline.slice.category') }}</dt>
        <dd>{{ slice.category }}</dd>
      </template>
      <dt>{{ t('timeline.slice.start') }}</dt>
      <dd>{{ formatInstant(slice.startNs, slice.startNs < 1e3 ? 0.01 : 1) }}</dd>
      <dt>{{ t('timeline.slice.duration') }}</dt>
      <dd>{{ formatInstant(slice.durNs, slice.durNs < 1e3 ? 0.01 : 1) }}</dd>
      <template v-for="([label, other], at) in links" :key="at">
        <dt>{{ label }}</dt>
        <dd>
          <button class="link" @click="state.select(other.slice)">{{ other.name }}</button>
          <span class="muted"> · {{ state.tracks.value[other.track].id }}</span>
        </dd>
      </template>
    </dl>
    <dl v-if="slice.step" class="facts">
      <template v-if="slice.step.place">
        <dt>{{ t('timeline.slice.source') }}</dt>
        <dd>
          {{ slice.step.place.file }}:{{ slice.step.place.line }}<br /><code>{{
            slice.step.sourceLine
          }}</code>
        </dd>
      </template>
      <template v-if="!slice.step.isWait && slice.step.cause !== 'none'">
        <dt>{{ t('timeline.slice.heldBy') }}</dt>
        <dd>{{ t(`timeline.causes.${slice.step.cause}`) }}</dd>
      </template>
      <template v-if="slice.step.work">
        <dt>{{ slice.step.work.resource }}</dt>
        <dd>{{ amountText(slice.step.work.amount, slice.step.work.unit) }}</dd>
        <template v-if="slice.step.work.contendedNs > 0">
          <dt>{{ t('timeline.slice.contended') }}</dt>
          <dd>{{ formatNs(slice.step.work.contendedNs) }}</dd>
        </template>
      </template>
    </dl>
    <dl v-if="slice.task" class="facts">
      <template v-if="run.value && hasRunTab(run.value, 'operators')">
        <dt>{{ t('timeline.slice.operator') }}</dt>
        <dd>
          <RouterLink :to="runRoute(run.value.run, 'operators', { task: slice.task.task })">
            {{ t('timeline.slice.showOperator') }}
          </RouterLink>
        </dd>
      </template>
      <template v-for="(text, column) in slice.task.text" :key="column">
        <dt>{{ t(`timeline.task.${column}`) }}</dt>
        <dd>{{ text }}</dd>
      </template>
      <template v-for="[name, value] in slice.task.numbers" :key="name">
        <dt>{{ name }}</dt>
        <dd>{{ formatNumber(value, 7) }}</dd>
      </template>
    </dl>
    <dl v-if="slice.args && Object.keys(slice.args).length > 0" class="facts">
      <template v-for="(value, name) in slice.args" :key="name">
        <dt>{{ name }}</dt>
        <dd class="arg">{{ typeof value === 'string' ? value : JSON.stringify(value) }}</dd>
      </template>
    </dl>
  </div>
</template>

<style scoped>
.slice {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  font-size: 12px;
}
.facts {
  padding: 8px 12px;
  overflow: auto;
}
.facts + .facts {
  border-left: 1px solid var(--grid);
}
.arg {
  white-space: pre-wrap;
}
</style>

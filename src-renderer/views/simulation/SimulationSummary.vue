<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed } from 'vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import { formatNumber } from '@renderer/format'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import type { RunInfo } from '../view'
import TimeFigures from './TimeFigures.vue'

const { run } = defineProps<{ run: RunInfo }>()
const simulation = useQuery('getSimulation', () => ({ run: run.run }))

const settingsText = (values: object = {}): string =>
  Object.entries(values)
    .map(([name, value]) => `${name}=${value}`)
    .join('  ')

const facts = computed(() =>
  [
    [t('session.kernel'), run.kernel],
    [t('session.variant'), run.variant],
    [t('session.parameters'), settingsText(run.params)],
    [t('session.overrides'), settingsText(simulation.value?.request.overrides)],
    [t('simulation.effectsOff'), simulation.value?.request.without?.join(', ')],
  ].filter(([, text]) => text),
)
</script>

<template>
  <div class="figures">
    <TimeFigures :run="run" />
    <KeyFigure :label="t('simulation.instructions')" :value="formatNumber(run.instructions)" />
    <span class="fill" />
    <NButton v-if="!run.kernelWithheld" @click="$router.push({ path: '/new', query: { from: run.run } })">{{
      t('simulation.vary')
    }}</NButton>
  </div>
  <dl class="facts">
    <template v-for="[name, text] in facts" :key="name">
      <dt>{{ name }}</dt>
      <dd style="white-space: pre-wrap">{{ text }}</dd>
    </template>
  </dl>
</template>

<script setup lang="ts">
import SectionCard from '@renderer/components/SectionCard.vue'
import { engineText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import RooflineChart from '../diagnosis/RooflineChart.vue'
import { runColor } from './comparison'

const { runs } = defineProps<{ runs: string[] }>()
const rooflines = useQuery('getRooflines', () => ({ runs }))
</script>

<template>
  <SectionCard v-if="rooflines.value?.some(({ roofline }) => roofline)" :title="t('compare.roofline')">
    <template v-for="({ run, roofline }, place) in rooflines.value" :key="run">
      <p v-if="roofline">
        <span class="swatch" :style="{ background: runColor(place) }" /> {{ run }}
        <b>{{ t(`roofline.verdicts.${roofline.verdict}`) }}</b>:
        <span class="muted">{{ engineText(roofline.reason) }}</span>
      </p>
    </template>
    <RooflineChart
      :runs="rooflines.value.map(({ run, roofline }) => ({ name: run, roofline }))"
      :height="300"
    />
  </SectionCard>
</template>

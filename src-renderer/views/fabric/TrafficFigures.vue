<script setup lang="ts">
import { computed } from 'vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import { formatBytes, formatNumber, formatPercent, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import TimeFigures from '../simulation/TimeFigures.vue'
import type { RunInfo } from '../view'

const { run } = defineProps<{ run: RunInfo; withTimes?: boolean }>()
const fabric = computed(() => run.fabric!)
const bottleneck = computed(() => fabric.value.busiest.at(0))
</script>

<template>
  <div class="figures">
    <TimeFigures v-if="withTimes" :run="run" />
    <KeyFigure
      :label="t('fabric.ranks')"
      :value="formatNumber(fabric.ranks)"
      :note="t('fabric.flows', fabric.flows)"
    />
    <KeyFigure
      :label="t('fabric.bottleneck')"
      :value="bottleneck?.name ?? t('fabric.noTraffic')"
      :note="
        bottleneck &&
        t('fabric.busyFor', {
          time: formatUs(bottleneck.busyUs),
          share: formatPercent(bottleneck.busyUs / run.durationUs),
        })
      "
    />
    <KeyFigure :label="t('fabric.linkBytes')" :value="formatBytes(fabric.linkBytes)" />
    <KeyFigure
      :label="t('fabric.duplicates')"
      :value="formatBytes(fabric.duplicateBytes)"
      :note="
        t('fabric.duplicateShare', { share: formatPercent(fabric.duplicateBytes / (fabric.linkBytes || 1)) })
      "
    />
    <KeyFigure
      v-for="timer in fabric.timers"
      :key="timer.name"
      :label="timer.name"
      :value="formatUs(timer.us)"
    />
  </div>
</template>

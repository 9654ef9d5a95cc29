<script setup lang="ts">
import type { Occupancy } from '@engine/program/waves/occupancy'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import { engineText } from '@renderer/engine-text'
import { formatPercent } from '@renderer/format'
import { t } from '@renderer/i18n'

defineProps<{ occupancy: Occupancy }>()
</script>

<template>
  <KeyFigure
    :label="t('waves.occupancy')"
    :value="formatPercent(occupancy.share)"
    :formula="t('waves.formula')"
    :working="`${occupancy.waves} / ${Math.round(occupancy.waves / occupancy.share)}`"
  />
  <KeyFigure
    :label="t('waves.limitedBy')"
    :value="occupancy.limitedBy.map((limit) => engineText(limit, 'occupancy')).join(', ')"
  />
  <KeyFigure
    :label="t('waves.resident')"
    :value="t('waves.waveCount', occupancy.waves)"
    :note="t('waves.blockCount', occupancy.blocks)"
  />
  <KeyFigure
    :label="t('waves.byRegisters')"
    :value="t('waves.waveCount', occupancy.wavesPerSchedulerByRegisters)"
    :note="t('waves.perScheduler')"
  />
</template>

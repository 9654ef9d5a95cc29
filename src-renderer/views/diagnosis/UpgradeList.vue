<script setup lang="ts">
import type { Upgrade } from '@engine/analysis/advice/upgrades'
import ShareBar from '@renderer/components/ShareBar.vue'
import { formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'

defineProps<{ upgrades: Upgrade[]; runUs: number }>()
</script>

<template>
  <dl class="facts">
    <template v-for="{ component, factor, gainUs } in upgrades" :key="component">
      <dt>{{ t('diagnosis.upgrade', { component, factor }) }}</dt>
      <dd class="row">
        <span style="width: 110px">{{
          t('diagnosis.gains.simulated', { time: formatUs(Number(gainUs.toFixed(3))) })
        }}</span>
        <ShareBar class="fill" :share="gainUs / runUs" color="var(--good)" />
      </dd>
    </template>
  </dl>
</template>

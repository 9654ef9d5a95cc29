<script setup lang="ts">
import { formatNumber } from '@renderer/format'
import { t } from '@renderer/i18n'
import type { RunInfo } from '../view'

defineProps<{ run: RunInfo }>()
</script>

<template>
  <dl class="facts">
    <template v-for="output in run.check!.outputs" :key="output.tensor">
      <dt>{{ output.tensor }}</dt>
      <dd>
        <strong :class="output.passed ? 'good' : 'bad'">
          {{ t(output.passed ? 'simulation.check.passed' : 'simulation.check.failed') }}
        </strong>
        {{
          t('simulation.check.counts', {
            mismatches: formatNumber(output.mismatches),
            elements: formatNumber(output.elements),
            error: formatNumber(output.maxAbsoluteError, 2),
          })
        }}
        <template v-if="output.firstMismatch">{{
          t('simulation.check.first', output.firstMismatch)
        }}</template>
      </dd>
    </template>
  </dl>
</template>

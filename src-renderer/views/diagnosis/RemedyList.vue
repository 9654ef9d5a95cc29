<script setup lang="ts">
import { t } from '@renderer/i18n'

/** The usual remedies for a verdict, where there is no advice with a gain. */
defineProps<{ remedies: string[]; wereTried?: boolean }>()
</script>

<template>
  <p class="muted">{{ t(wereTried ? 'diagnosis.noFindings' : 'diagnosis.usualRemedies') }}</p>
  <dl class="facts">
    <template v-for="remedy in remedies" :key="remedy">
      <dt class="mono">{{ remedy }}</dt>
      <dd>{{ t(`diagnosis.remedies.${remedy}`) }}</dd>
    </template>
  </dl>
</template>

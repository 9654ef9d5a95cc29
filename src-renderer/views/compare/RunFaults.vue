<script setup lang="ts">
import { t } from '@renderer/i18n'
import { runRoute } from '@renderer/routes'
import type { RunInfo } from '../view'

/** A variant that is faster but wrong must not look like a gain. */
defineProps<{ run: Pick<RunInfo, 'run' | 'hazards' | 'check'> }>()
</script>

<template>
  <p v-if="run.hazards?.length || run.check?.passed === false" class="bad" role="alert">
    {{ run.check?.passed === false ? t('editor.failed') : '' }}
    {{ run.hazards?.length ? t('diagnosis.hasHazards', run.hazards.length) : '' }}
    <RouterLink :to="runRoute(run.run, 'diagnosis')" @click.stop>{{ t('diagnosis.open') }}</RouterLink>
  </p>
</template>

<style scoped>
a {
  text-decoration: underline;
}
</style>

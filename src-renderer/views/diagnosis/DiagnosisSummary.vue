<script setup lang="ts">
import { t } from '@renderer/i18n'
import { runRoute } from '@renderer/routes'
import type { RunInfo } from '../view'
import FindingList from './FindingList.vue'
import VerdictBanner from './VerdictBanner.vue'

const SHOWN_FINDINGS = 3

defineProps<{ run: RunInfo }>()
</script>

<template>
  <div class="row">
    <VerdictBanner class="fill" :verdict="run.verdict!" :reason="run.bottleneck?.reason" />
    <RouterLink :to="runRoute(run.run, 'diagnosis')">{{ t('diagnosis.open') }}</RouterLink>
  </div>
  <p v-if="run.hazards?.length" class="bad">{{ t('diagnosis.hasHazards', run.hazards.length) }}</p>
  <FindingList :run="run" :findings="run.findings?.slice(0, SHOWN_FINDINGS) ?? []" is-brief />
</template>

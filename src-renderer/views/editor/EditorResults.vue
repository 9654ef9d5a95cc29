<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import KeyFigure from '@renderer/components/KeyFigure.vue'
import { formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { compareRoute, runRoute } from '@renderer/routes'
import { useRuns } from '@renderer/stores/runs'
import TimelineView from '@renderer/timeline/TimelineView.vue'
import RunComparison from '../compare/RunComparison.vue'
import RunFaults from '../compare/RunFaults.vue'

/** The last run, after the one before it. */
const { runs } = defineProps<{ runs: string[] }>()
/** The same runs, the baseline first. */
const compared = ref(runs)
watch(
  () => runs,
  () => (compared.value = runs),
)
const library = useRuns()
const only = computed(() => library.find(runs[0]))
</script>

<template>
  <section class="stack" :aria-label="t('editor.results')">
    <template v-if="runs.length > 1">
      <div class="row">
        <span class="muted fill">{{ t('editor.againstLast') }}</span>
        <RouterLink :to="compareRoute(compared)">{{ t('editor.openInCompare') }}</RouterLink>
      </div>
      <RunComparison v-model:runs="compared" class="fill" />
    </template>
    <template v-else-if="only">
      <RouterLink :to="runRoute(only.run)">{{ only.name }}</RouterLink>
      <KeyFigure
        :label="t('editor.simulated')"
        :value="formatUs(only.durationUs)"
        :note="t('editor.nowEdit')"
      />
      <p v-if="only.check?.passed" class="good">{{ t('editor.passed') }}</p>
      <RunFaults :run="only" />
      <TimelineView class="fill" :run="only.run" />
    </template>
    <EmptyState v-else :title="t('editor.empty')" :hint="t('editor.emptyHint')" />
  </section>
</template>

<script setup lang="ts">
import { NTag } from 'naive-ui'
import { computed } from 'vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import RunPicker from '@renderer/components/RunPicker.vue'
import { t } from '@renderer/i18n'
import { runRoute } from '@renderer/routes'
import { useRuns } from '@renderer/stores/runs'
import { useQuery } from '@renderer/use-call'
import { chipText } from '../library/run-list'
import { viewsOfRun } from '../registry'
import ExportMenu from './ExportMenu.vue'
import RunViewHost from './RunViewHost.vue'

const props = defineProps<{ id: string; tab?: string }>()
void useRuns().refresh()
const query = useQuery('getRun', () => ({ run: props.id }))
const run = computed(() => query.value)
const tabs = computed(() => (run.value ? viewsOfRun('runTabs', run.value) : []))
const shownTab = computed(() => tabs.value.find(({ id }) => id === props.tab) ?? tabs.value[0])
</script>

<template>
  <template v-if="run">
    <div class="heading">
      <div class="row">
        <h1 class="ellipsis" :title="run.name">{{ run.name }}</h1>
        <NTag size="small" :bordered="false">{{ t(`run.origin.${run.origin}`) }}</NTag>
        <NTag v-if="run.chip" size="small" :bordered="false">{{ chipText(run) }}</NTag>
        <NTag
          v-if="run.extrapolated"
          size="small"
          type="warning"
          :bordered="false"
          :title="t('run.extrapolatedHint')"
          >{{ t('run.extrapolated') }}</NTag
        >
        <span class="fill" />
        <RunPicker
          v-if="run.group"
          class="siblings"
          size="small"
          :model-value="run.run"
          :placeholder="t('run.sameGroup')"
          :filter="({ group }) => group === run!.group"
          @update:model-value="$router.push(runRoute($event, shownTab.id))"
        />
        <ExportMenu :run="run" />
      </div>
      <nav class="row" :aria-label="t('run.tabs')">
        <RouterLink
          v-for="view in tabs"
          :key="view.id"
          :to="runRoute(run.run, view.id)"
          :class="{ shown: view === shownTab }"
        >
          {{ t(view.title) }}
        </RouterLink>
      </nav>
    </div>
    <RunViewHost :key="`${run.run}/${shownTab.id}`" :view="shownTab" :run="run" />
  </template>
  <div v-else class="page">
    <CallStatus :call="query" />
    <RouterLink v-if="query.failure" to="/library">{{ t('run.backToLibrary') }}</RouterLink>
  </div>
</template>

<style scoped>
.heading {
  padding: 8px 16px 0;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}
.siblings {
  flex: none;
  width: 240px;
}
nav {
  gap: 20px;
  overflow-x: auto;
}
nav a {
  padding: 6px 0 5px;
  border-bottom: 2px solid transparent;
  color: var(--muted);
  text-decoration: none;
  white-space: nowrap;
}
nav a:hover {
  color: var(--text);
}
nav a.shown {
  border-color: var(--accent);
  color: var(--text);
}
</style>

<script setup lang="ts">
import { useFileDialog } from '@vueuse/core'
import { NButton, NInput } from 'naive-ui'
import { computed, ref } from 'vue'
import { desktop } from '@renderer/api'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import type { TableColumn } from '@renderer/components/table'
import { formatNumber, formatUs } from '@renderer/format'
import { t } from '@renderer/i18n'
import { compareRoute, runRoute } from '@renderer/routes'
import { useImports } from '@renderer/stores/imports'
import { useRuns, type ListedRun } from '@renderer/stores/runs'
import { pickedFile } from './upload'

const SOURCES = ['framework', 'msprof', 'operator', 'trace', 'archive']

const { importing, start } = useImports()
const runs = useRuns()
const path = ref('')
/** Windows copies a path with quotes around it. */
const typedPath = computed(() => path.value.trim().replace(/^"(.*)"$/, '$1'))
const imported = computed(() => importing.value?.runs.flatMap(({ run }) => runs.find(run) ?? []) ?? [])

const browserDialog = useFileDialog({ reset: true })
browserDialog.onChange((files) => files?.length && start({ files: [...files].map(pickedFile) }))

async function choose(kind: 'files' | 'folders'): Promise<void> {
  if (!desktop) return browserDialog.open({ directory: kind === 'folders' })
  const paths = await desktop.choosePaths(kind)
  if (paths.length > 0) await start({ paths })
}

const columns = computed((): TableColumn<ListedRun>[] => [
  { key: 'name', title: t('library.columns.name') },
  { key: 'slices', title: t('run.slices'), format: formatNumber },
  { key: 'tasks', title: t('run.tasks'), format: formatNumber },
  { key: 'taskUs', title: t('run.taskTime'), unit: 'us', format: formatUs },
  { key: 'repairs', title: t('run.repairs'), format: formatNumber, value: ({ repairs }) => repairs.length },
])
</script>

<template>
  <div class="page narrow">
    <h1>{{ t('import.heading') }}</h1>
    <div class="zone stack">
      <h2>{{ t('import.drop') }}</h2>
      <div class="row">
        <NButton :disabled="importing.running" @click="choose('folders')">{{
          t('import.chooseFolder')
        }}</NButton>
        <NButton :disabled="importing.running" @click="choose('files')">{{
          t('import.chooseFiles')
        }}</NButton>
      </div>
    </div>
    <form class="row" @submit.prevent="start({ paths: [typedPath] })">
      <NInput
        v-model:value="path"
        :placeholder="t(desktop ? 'import.pathHint' : 'import.serverPathHint')"
        :input-props="{ 'aria-label': t('import.path'), spellcheck: false }"
      />
      <NButton type="primary" attr-type="submit" :disabled="!typedPath || importing.running">
        {{ t('import.title') }}
      </NButton>
    </form>
    <CallStatus :call="importing" />
    <SectionCard v-if="imported.length > 0" :title="t('import.imported')">
      <template v-if="imported.length > 1" #actions>
        <NButton size="small" @click="$router.push(compareRoute(imported.map(({ run }) => run)))">
          {{ t('library.compare') }}
        </NButton>
      </template>
      <DataTable :name="t('import.imported')" :columns="columns" :rows="imported" :max-rows="8">
        <template #cell-name="{ row }">
          <RouterLink :to="runRoute(row.run)">{{ row.name }}</RouterLink>
        </template>
      </DataTable>
    </SectionCard>
    <SectionCard :title="t('import.whatOpens')" :hint="t('import.byContent')">
      <dl class="facts">
        <template v-for="source in SOURCES" :key="source">
          <dt>{{ t(`import.sources.${source}.name`) }}</dt>
          <dd>{{ t(`import.sources.${source}.files`) }}</dd>
        </template>
      </dl>
    </SectionCard>
  </div>
</template>

<style scoped>
.narrow {
  padding-inline: max(16px, 50% - 420px);
}
.zone {
  align-items: center;
  gap: 14px;
  padding: 44px;
  border: 1px dashed var(--muted);
  border-radius: 6px;
  background: var(--surface);
}
</style>

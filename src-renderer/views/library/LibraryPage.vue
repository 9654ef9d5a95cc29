<script setup lang="ts">
import { NButton, NInput, NPopconfirm, NTag } from 'naive-ui'
import { computed, ref } from 'vue'
import { useRouter } from 'vue-router'
import CallStatus from '@renderer/components/CallStatus.vue'
import DataTable from '@renderer/components/DataTable.vue'
import EmptyState from '@renderer/components/EmptyState.vue'
import { t } from '@renderer/i18n'
import { compareRoute, runRoute } from '@renderer/routes'
import { useRuns, type ListedRun } from '@renderer/stores/runs'
import { useCall } from '@renderer/use-call'
import BaselineButton from './BaselineButton.vue'
import NotesDialog from './NotesDialog.vue'
import RenameDialog from './RenameDialog.vue'
import { libraryColumns, matchingRuns, newestFirst } from './run-list'
import ShareButton from './ShareButton.vue'
import StoreNotice from './StoreNotice.vue'
import TrashDialog from './TrashDialog.vue'

const router = useRouter()
const runs = useRuns()
void runs.refresh()

const search = ref('')
const rows = computed(() => matchingRuns(newestFirst(runs.all), search.value))
const columns = computed(() => libraryColumns(runs.all))

/** In the order they were ticked, because the first is a comparison's baseline. */
const ticked = ref<string[]>([])
const picked = computed(() => ticked.value.filter((id) => rows.value.some(({ run }) => run === id)))

function toggle({ run }: ListedRun): void {
  ticked.value = ticked.value.includes(run) ? ticked.value.filter((id) => id !== run) : [...ticked.value, run]
}

function pickGroup({ group }: ListedRun): void {
  ticked.value = runs.all.filter((other) => other.group === group).map(({ run }) => run)
}

const renaming = ref<ListedRun>()
const annotating = ref<ListedRun>()
const isTrashOpen = ref(false)
const onlyPicked = computed(() => (picked.value.length === 1 ? runs.find(picked.value[0]) : undefined))
/** One run alone is compared with the library's baseline. */
const compared = computed(() => {
  const baseline = onlyPicked.value && runs.all.find(({ isBaseline }) => isBaseline)
  return [...new Set([...(baseline ? [baseline.run] : []), ...picked.value])]
})
const deletion = useCall('deleteRuns')
const restoring = useCall('restoreRuns')

async function deletePicked(): Promise<void> {
  await deletion.run({ runs: picked.value })
  await runs.refresh()
}

async function undoDelete(): Promise<void> {
  await restoring.run({ runs: deletion.value?.deleted })
  deletion.value = undefined
  await runs.refresh()
}

function openTrash(): void {
  deletion.value = undefined
  isTrashOpen.value = true
}
</script>

<template>
  <div class="page">
    <div class="row">
      <h1>{{ t('library.title') }}</h1>
      <NInput
        v-model:value="search"
        class="search"
        clearable
        :placeholder="t('library.search')"
        :input-props="{ 'aria-label': t('library.search') }"
      />
      <span class="fill" />
      <template v-if="picked.length > 0">
        <span class="muted">{{ t('library.picked', picked.length) }}</span>
        <NButton quaternary @click="ticked = []">{{ t('library.clear') }}</NButton>
      </template>
      <BaselineButton :run="onlyPicked" />
      <NButton :disabled="!onlyPicked" @click="annotating = onlyPicked">{{ t('library.notes') }}</NButton>
      <NButton :disabled="!onlyPicked" @click="renaming = onlyPicked">
        {{ t('library.rename') }}
      </NButton>
      <NPopconfirm
        :positive-text="t('library.delete')"
        :negative-text="t('common.cancel')"
        @positive-click="void deletePicked()"
      >
        <template #trigger>
          <NButton :disabled="picked.length === 0">{{ t('library.delete') }}</NButton>
        </template>
        {{ t('library.confirmDelete', picked.length) }}
      </NPopconfirm>
      <ShareButton :runs="picked" />
      <NButton @click="openTrash">{{ t('library.trash') }}</NButton>
      <NButton type="primary" :disabled="compared.length < 2" @click="router.push(compareRoute(compared))">
        {{ t('library.compare') }}
      </NButton>
    </div>
    <CallStatus :call="runs.listing" />
    <CallStatus :call="deletion" />
    <CallStatus :call="restoring" />
    <StoreNotice />
    <div v-if="deletion.value" class="row" role="status">
      {{ t('library.deleted', deletion.value.deleted.length) }}
      <NButton size="small" @click="undoDelete">{{ t('library.undo') }}</NButton>
    </div>
    <CallStatus v-if="runs.addingExamples.failure" :call="runs.addingExamples" />
    <DataTable
      v-if="rows.length > 0"
      class="fill"
      :name="t('library.title')"
      :columns="columns"
      :rows="rows"
      :is-selected="({ run }) => picked.includes(run)"
      @pick="router.push(runRoute($event.run))"
    >
      <template #cell-pick="{ row }">
        <label class="tick" @click.stop>
          <input
            type="checkbox"
            :checked="picked.includes(row.run)"
            :aria-label="t('library.pick', { name: row.name })"
            @change="toggle(row)"
          />
        </label>
      </template>
      <template #cell-name="{ row }">
        <NTag v-if="row.isBaseline" class="baseline" size="tiny" :bordered="false">{{
          t('library.baseline')
        }}</NTag>
        <RouterLink :to="runRoute(row.run)" :title="row.note || row.name" @click.stop>{{
          row.name
        }}</RouterLink>
      </template>
      <template #cell-group="{ row }">
        <button
          v-if="row.group"
          class="link group ellipsis"
          :title="`${row.group}\n${t('library.pickGroup')}`"
          @click.stop="pickGroup(row)"
        >
          {{ row.group }}
        </button>
      </template>
      <template #footer>· {{ t('library.compareHint') }}</template>
    </DataTable>
    <EmptyState
      v-else-if="runs.all.length > 0"
      :title="t('library.noMatch')"
      :hint="t('library.noMatchHint')"
    />
    <EmptyState
      v-else-if="runs.addingExamples.running"
      :title="t('library.addingExamples')"
      :hint="t('library.addingExamplesHint')"
    />
    <EmptyState v-else-if="runs.listing.value" :title="t('library.empty')" :hint="t('library.emptyHint')">
      <NButton type="primary" @click="router.push('/new')">{{ t('library.newSession') }}</NButton>
      <NButton @click="router.push('/import')">{{ t('library.import') }}</NButton>
    </EmptyState>
    <RenameDialog v-if="renaming" :run="renaming" @close="renaming = undefined" />
    <NotesDialog v-if="annotating" :run="annotating" @close="annotating = undefined" />
    <TrashDialog v-if="isTrashOpen" @close="isTrashOpen = false" />
  </div>
</template>

<style scoped>
.baseline {
  margin-right: 6px;
}
.search {
  width: 260px;
  margin-left: 12px;
}
.group {
  display: block;
  max-width: 100%;
  color: inherit;
}
.tick {
  display: flex;
  align-items: center;
  height: 100%;
  accent-color: var(--accent);
}
</style>

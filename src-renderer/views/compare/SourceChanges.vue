<script setup lang="ts">
import { computed } from 'vue'
import type { DiffRow } from '@engine/analysis/diff/rows'
import type { SettingChange } from '@engine/analysis/diff/settings'
import CodeDiff from '@renderer/code/CodeDiff.vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import { placeText } from '../diagnosis/links'
import SettingChanges from './SettingChanges.vue'

interface FileChange {
  title: string
  oldText: string
  newText: string
  note?: string
}

const { runs, rows } = defineProps<{
  runs: [baseline: string, run: string]
  settings: SettingChange[]
  rows: DiffRow[]
}>()
const before = useQuery('getRunSources', () => ({ run: runs[0] }))
const after = useQuery('getRunSources', () => ({ run: runs[1] }))

/** Blanks the lines that only the other run has, so that variants of one text differ as what they issue does. */
function without(status: DiffRow['status'], path: string, text: string): string {
  const places = new Set(
    rows.filter((row) => row.kind === 'line' && row.status === status).map(({ name }) => name),
  )
  return text
    .split('\n')
    .map((line, at) => (places.has(placeText({ file: path, line: at + 1 })) ? '' : line))
    .join('\n')
}

function changeOf(oldPath: string, newPath: string, oldText: string, newText: string): FileChange {
  const title = [...new Set([oldPath, newPath])].join(' → ')
  if (oldText !== newText) return { title, oldText, newText }
  const [oldRan, newRan] = [without('added', newPath, oldText), without('removed', oldPath, newText)]
  const note = oldRan === newRan ? 'compare.sameSource' : 'compare.otherLines'
  return { title, oldText: oldRan, newText: newRan, note }
}

/** The kernels' own files stand against each other whatever their names; imported files go by path. */
const files = computed(() => {
  if (!before.value?.length || !after.value?.length) return []
  const [[oldMain, ...oldImports], [newMain, ...newImports]] = [before.value, after.value]
  const paths = new Set([...oldImports, ...newImports].map(({ path }) => path))
  const imports = [...paths].map((path) => {
    const [oldText, newText] = [oldImports, newImports].map(
      (list) => list.find((file) => file.path === path)?.text ?? '',
    )
    return changeOf(path, path, oldText, newText)
  })
  return [changeOf(oldMain.path, newMain.path, oldMain.text, newMain.text), ...imports]
})
</script>

<template>
  <div class="stack sources">
    <CallStatus v-for="(query, side) in [before, after]" :key="side" :call="query" />
    <SettingChanges v-if="settings.length > 0" :settings="settings" />
    <section
      v-for="{ title, oldText, newText, note } in files"
      :key="title"
      class="stack"
      :aria-label="title"
    >
      <div class="row">
        <h2>{{ title }}</h2>
        <span v-if="note" class="muted">{{ t(note) }}</span>
      </div>
      <CodeDiff v-if="oldText !== newText" :before="oldText" :after="newText" />
    </section>
  </div>
</template>

<style scoped>
.sources {
  overflow: auto;
}
</style>

<script setup lang="ts">
import { computed } from 'vue'
import type { SettingChange } from '@engine/analysis/diff/settings'
import CodeDiff from '@renderer/code/CodeDiff.vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import SettingChanges from './SettingChanges.vue'

const { runs } = defineProps<{ runs: [baseline: string, run: string]; settings: SettingChange[] }>()
const before = useQuery('getRunSources', () => ({ run: runs[0] }))
const after = useQuery('getRunSources', () => ({ run: runs[1] }))

/** The kernels' own files stand against each other whatever their names; imported files go by path. */
const files = computed(() => {
  if (!before.value?.length || !after.value?.length) return []
  const [[oldMain, ...oldImports], [newMain, ...newImports]] = [before.value, after.value]
  const paths = new Set([...oldImports, ...newImports].map(({ path }) => path))
  const imports = [...paths].map((path) => {
    const [oldText, newText] = [oldImports, newImports].map(
      (list) => list.find((file) => file.path === path)?.text ?? '',
    )
    return { title: path, oldText, newText }
  })
  const title = [...new Set([oldMain.path, newMain.path])].join(' → ')
  return [{ title, oldText: oldMain.text, newText: newMain.text }, ...imports]
})
</script>

<template>
  <div class="stack sources">
    <CallStatus v-for="(query, side) in [before, after]" :key="side" :call="query" />
    <SettingChanges v-if="settings.length > 0" :settings="settings" />
    <section v-for="{ title, oldText, newText } in files" :key="title" class="stack" :aria-label="title">
      <div class="row">
        <h2>{{ title }}</h2>
        <span v-if="oldText === newText" class="muted">{{ t('compare.sameSource') }}</span>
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

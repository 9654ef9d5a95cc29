<script setup lang="ts">
import { NInput, NModal } from 'naive-ui'
import { computed, nextTick, ref, watch } from 'vue'
import { useRouter } from 'vue-router'
import { commands, keyLabel, useCommands } from '../commands'
import { t } from '../i18n'
import { otherLanguage, switchLanguage } from '../language'
import { runRoute } from '../routes'
import { useImports } from '../stores/imports'
import { useRecentPaths } from '../stores/recent-paths'
import { useRuns } from '../stores/runs'
import { isDark } from '../theme'
import { listedPages } from '../views/registry'

const MAX_MATCHES = 50
const OWN_TITLE = 'menu.palette'

interface Entry {
  kind: 'page' | 'run' | 'command' | 'recent'
  label: string
  keys?: string[]
  act(): unknown
}

const router = useRouter()
const [runs, recent, imports] = [useRuns(), useRecentPaths(), useImports()]
const isOpen = ref(false)
const query = ref('')
const active = ref(0)

function open(): void {
  query.value = ''
  active.value = 0
  isOpen.value = true
}
useCommands(() => [{ title: OWN_TITLE, keys: ['Ctrl+KeyK'], run: open }])

const entries = computed((): Entry[] => [
  ...listedPages.map(({ title, path }): Entry => ({
    kind: 'page',
    label: t(title),
    act: () => router.push(path),
  })),
  ...commands.value.flatMap(({ title, keys, run }): Entry[] =>
    run && title !== OWN_TITLE ? [{ kind: 'command', label: t(title), keys, act: run }] : [],
  ),
  {
    kind: 'command',
    label: t(isDark.value ? 'common.lightTheme' : 'common.darkTheme'),
    act: () => (isDark.value = !isDark.value),
  },
  { kind: 'command', label: `${otherLanguage.value.name} (Language / 语言)`, act: switchLanguage },
  ...runs.all.toReversed().map(({ run, name }): Entry => ({
    kind: 'run',
    label: `${name} (${run})`,
    act: () => router.push(runRoute(run)),
  })),
  ...recent.paths.map((path): Entry => ({
    kind: 'recent',
    label: path,
    act: () => imports.start({ paths: [path] }),
  })),
])

const matches = computed(() => {
  const words = query.value.toLowerCase().split(/\s+/)
  return entries.value
    .filter(({ label }) => words.every((word) => label.toLowerCase().includes(word)))
    .slice(0, MAX_MATCHES)
})
watch(query, () => (active.value = 0))

function choose(entry: Entry | undefined): void {
  if (!entry) return
  isOpen.value = false
  entry.act()
}

async function move(by: number): Promise<void> {
  active.value = (active.value + by + matches.value.length) % Math.max(1, matches.value.length)
  await nextTick()
  document.getElementById(`palette-${active.value}`)?.scrollIntoView({ block: 'nearest' })
}
</script>

<template>
  <NModal v-model:show="isOpen">
    <div class="palette stack" role="dialog" aria-modal="true" :aria-label="t(OWN_TITLE)">
      <NInput
        v-model:value="query"
        :placeholder="t(OWN_TITLE)"
        :input-props="{
          role: 'combobox',
          'aria-label': t(OWN_TITLE),
          'aria-expanded': true,
          'aria-controls': 'palette-list',
          'aria-activedescendant': matches.length > 0 ? `palette-${active}` : undefined,
        }"
        @keydown.down.prevent="move(1)"
        @keydown.up.prevent="move(-1)"
        @keydown.enter.prevent="$event.isComposing || choose(matches[active])"
      />
      <ul id="palette-list" role="listbox" :aria-label="t(OWN_TITLE)">
        <li
          v-for="(entry, at) in matches"
          :id="`palette-${at}`"
          :key="at"
          class="row"
          role="option"
          :aria-selected="at === active"
          @click="choose(entry)"
          @mousemove="active = at"
        >
          <span class="label">{{ entry.label }}</span>
          <kbd v-for="key in entry.keys" :key="key">{{ keyLabel(key) }}</kbd>
          <span class="kind">{{ t(`menu.kinds.${entry.kind}`) }}</span>
        </li>
      </ul>
      <p v-if="matches.length === 0" class="kind">{{ t('menu.noMatch') }}</p>
    </div>
  </NModal>
</template>

<style scoped>
.palette {
  width: 620px;
  margin-top: 90px;
  padding: 10px;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--surface);
  color: var(--text);
}
ul {
  max-height: 380px;
  margin: 0;
  padding: 0;
  overflow-y: auto;
}
li {
  padding: 4px 8px;
  border-radius: 4px;
  cursor: pointer;
}
li[aria-selected='true'] {
  background: var(--raised);
}
.label {
  flex: 1;
  overflow-wrap: anywhere;
}
.kind {
  color: var(--muted);
}
</style>

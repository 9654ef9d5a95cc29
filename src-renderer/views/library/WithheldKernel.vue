<script setup lang="ts">
import { NButton } from 'naive-ui'
import { computed } from 'vue'
import { download } from '@renderer/download'
import { t } from '@renderer/i18n'
import { useQuery } from '@renderer/use-call'
import type { RunInfo } from '../view'

const { run } = defineProps<{ run: RunInfo }>()
const sources = useQuery('getRunSources', () => ({ run: run.run }))
/** The bundle chooses the name, but not the kind of file. */
const fileName = (path: string): string => `${path.replace(/^.*[\\/]/s, '').replace(/\.[jt]s$/, '')}.ts`
const files = computed(() => sources.value?.filter(({ text }) => text.trim() !== ''))
</script>

<template>
  <p>{{ t(files?.length === 0 ? 'share.noSource' : 'share.withheldHint') }}</p>
  <div class="row">
    <NButton v-for="{ path, text } in files" :key="path" size="small" @click="download(fileName(path), text)">
      {{ t('share.saveFile', { name: fileName(path) }) }}
    </NButton>
  </div>
</template>

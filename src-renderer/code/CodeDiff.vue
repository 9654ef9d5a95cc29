<script setup lang="ts">
import { MergeView } from '@codemirror/merge'
import { EditorState } from '@codemirror/state'
import { EditorView, lineNumbers } from '@codemirror/view'
import { useTemplateRef, watchEffect } from 'vue'
import { t } from '../i18n'
import { kernelAppearance } from './appearance'

const { before, after } = defineProps<{ before: string; after: string }>()
const element = useTemplateRef('element')
const extensions = [
  kernelAppearance,
  lineNumbers(),
  EditorState.readOnly.of(true),
  EditorState.phrases.of({ '$ unchanged lines': t('compare.unchangedLines', { count: '$' }) }),
  EditorView.contentAttributes.of({ 'aria-label': t('compare.views.source'), tabindex: '0' }),
]

watchEffect((onCleanup) => {
  if (!element.value) return
  const view = new MergeView({
    parent: element.value,
    a: { doc: before, extensions },
    b: { doc: after, extensions },
    collapseUnchanged: { margin: 4 },
  })
  onCleanup(() => view.destroy())
})
</script>

<template>
  <div ref="element" class="code-diff" />
</template>

<style scoped>
.code-diff {
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: 6px;
}
/* Syntax colours cannot be read on the marks. */
.code-diff :deep(.cm-changedLine span) {
  color: inherit;
}
</style>

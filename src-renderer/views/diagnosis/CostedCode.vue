<script setup lang="ts">
import { EditorState } from '@codemirror/state'
import { EditorView, highlightActiveLine, lineNumbers } from '@codemirror/view'
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'
import type { LineCost } from '@engine/analysis/costs/line-costs'
import type { SourceFile } from '@engine/run/steps'
import { kernelAppearance } from '@renderer/code/appearance'
import { t } from '@renderer/i18n'
import { COST_COLUMN_PX, COST_COLUMNS, costGutters } from './cost-gutters'

const { source, lines, runNs, line } = defineProps<{
  source: SourceFile
  lines: LineCost[]
  runNs: number
  line?: number
}>()
const emit = defineEmits<{ pick: [line: number] }>()
const element = useTemplateRef('element')
let view: EditorView

const markedLine = ({ doc, selection }: EditorState): number => doc.lineAt(selection.main.head).number

function showLine(): void {
  if (!line || line > view.state.doc.lines || line === markedLine(view.state)) return
  const { from } = view.state.doc.line(line)
  view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) })
}

onMounted(() => {
  view = new EditorView({
    parent: element.value!,
    doc: source.text,
    extensions: [
      costGutters(lines, runNs),
      lineNumbers(),
      highlightActiveLine(),
      kernelAppearance,
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ 'aria-label': t('diagnosis.views.source'), tabindex: '0' }),
      EditorView.updateListener.of(({ transactions, state }) => {
        if (transactions.some((change) => change.isUserEvent('select'))) emit('pick', markedLine(state))
      }),
    ],
  })
  showLine()
})
watch(() => line, showLine)
onBeforeUnmount(() => view.destroy())
</script>

<template>
  <div class="costed">
    <div class="head muted">
      <span v-for="column in COST_COLUMNS" :key="column" :style="{ width: `${COST_COLUMN_PX}px` }">
        {{ t(`diagnosis.columns.${column}`) }}
      </span>
      <div class="fill ellipsis"><slot /></div>
    </div>
    <div ref="element" class="code fill" />
  </div>
</template>

<style scoped>
.costed {
  display: flex;
  flex-direction: column;
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: 6px;
  background: var(--surface);
}
.head {
  display: flex;
  padding: 3px 0;
  border-bottom: 1px solid var(--border);
}
.head > span {
  padding-right: 4px;
  text-align: right;
}
.head > div {
  padding-left: 40px;
}
.code > :deep(.cm-editor) {
  height: 100%;
}
.code :deep(.cm-line.cm-activeLine) {
  background: var(--selected);
}
</style>

<script setup lang="ts">
import { indentWithTab } from '@codemirror/commands'
import { lintGutter, setDiagnostics } from '@codemirror/lint'
import { Prec } from '@codemirror/state'
import { EditorView, keymap } from '@codemirror/view'
import { basicSetup } from 'codemirror'
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'
import { kernelAppearance } from './appearance'

const text = defineModel<string>({ required: true })
const { label, problem } = defineProps<{ label: string; problem?: { line: number; message: string } }>()
const emit = defineEmits<{ run: [] }>()
const element = useTemplateRef('element')
let view: EditorView

const lineAt = (line: number): { from: number; to: number; text: string } =>
  view.state.doc.line(Math.min(Math.max(line, 1), view.state.doc.lines))

function markProblem(): void {
  const diagnostics = (problem ? [problem] : []).map(({ line, message }) => {
    const { to, text: lineText } = lineAt(line)
    return { from: to - lineText.trimStart().length, to, message, severity: 'error' as const }
  })
  view.dispatch(setDiagnostics(view.state, diagnostics))
}

function goToLine(line: number): void {
  const { to } = lineAt(line)
  view.dispatch({ selection: { anchor: to }, effects: EditorView.scrollIntoView(to, { y: 'center' }) })
  view.focus()
}
defineExpose({ goToLine })

/** When the browser itself inserts several lines, as for dictation, a line break at the edge of the view gets lost. */
const insertLinesDirectly = EditorView.domEventHandlers({
  beforeinput({ inputType, data }) {
    if (inputType !== 'insertText' || !data?.includes('\n')) return false
    view.dispatch(view.state.replaceSelection(data), { scrollIntoView: true, userEvent: 'input' })
    return true
  },
})

onMounted(() => {
  view = new EditorView({
    parent: element.value!,
    doc: text.value,
    extensions: [
      Prec.highest(keymap.of([{ key: 'Mod-Enter', run: () => (emit('run'), true) }, indentWithTab])),
      basicSetup,
      kernelAppearance,
      lintGutter(),
      insertLinesDirectly,
      EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && (text.value = state.doc.toString()),
      ),
    ],
  })
  markProblem()
})
// A change from outside is an edit like any other, so Ctrl+Z takes it back.
watch(text, (insert) => {
  if (insert !== view.state.doc.toString())
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } })
})
watch(() => problem, markProblem)
onBeforeUnmount(() => view.destroy())
</script>

<template>
  <div ref="element" class="code-editor" />
</template>

<style scoped>
.code-editor {
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: 6px;
}
.code-editor > :deep(.cm-editor) {
  height: 100%;
}
</style>

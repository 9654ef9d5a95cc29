import { javascript } from '@codemirror/lang-javascript'
import { syntaxHighlighting } from '@codemirror/language'
import type { Extension } from '@codemirror/state'
import { EditorView } from '@codemirror/view'
import { classHighlighter } from '@lezer/highlight'

const tint = (color: string, percent: number): string =>
  `color-mix(in srgb, var(--${color}) ${percent}%, transparent)`

/** It uses the app's colour variables, so one theme serves light and dark. */
const theme = EditorView.theme({
  '&': { color: 'var(--text)', backgroundColor: 'var(--surface)', fontSize: '12px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: "ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace" },
  '.cm-gutters': { color: 'var(--muted)', backgroundColor: 'var(--surface)', borderColor: 'var(--grid)' },
  '.cm-activeLine, .cm-activeLineGutter': { backgroundColor: tint('muted', 9) },
  '.cm-cursor': { borderLeftColor: 'var(--text)' },
  '&.cm-editor .cm-scroller .cm-selectionLayer .cm-selectionBackground': { background: tint('accent', 28) },
  '.cm-panels, .cm-tooltip': {
    color: 'var(--text)',
    backgroundColor: 'var(--raised)',
    borderColor: 'var(--border)',
  },
  '.cm-button, .cm-textfield': { color: 'var(--text)', background: 'var(--surface)' },
  '.cm-collapsedLines': { color: 'var(--muted)', background: 'var(--raised)' },
  '.cm-collapsedLines::before, .cm-collapsedLines::after': { display: 'none' },
  '&.cm-merge-a .cm-changedLine': { backgroundColor: tint('bad', 12) },
  '&.cm-merge-b .cm-changedLine': { backgroundColor: tint('good', 12) },
  '&.cm-merge-a .cm-changedText': { background: tint('bad', 30) },
  '&.cm-merge-b .cm-changedText': { background: tint('good', 30) },
  '.tok-keyword': { color: 'var(--accent)' },
  '.tok-string, .tok-string2': { color: 'var(--good)' },
  '.tok-number, .tok-bool, .tok-typeName': { color: 'var(--warning)' },
  '.tok-comment': { color: 'var(--muted)', fontStyle: 'italic' },
})

/** How a kernel's text looks, in the editor and in a diff. */
export const kernelAppearance: Extension = [
  javascript({ typescript: true }),
  syntaxHighlighting(classHighlighter),
  theme,
  EditorView.lineWrapping,
]

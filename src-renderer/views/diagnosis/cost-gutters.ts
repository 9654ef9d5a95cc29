import type { Extension } from '@codemirror/state'
import { EditorView, gutter, GutterMarker } from '@codemirror/view'
import type { LineCost } from '@engine/analysis/costs/line-costs'
import { colorOf } from '@renderer/colors'
import { formatNs } from '@renderer/format'

export const COST_COLUMNS = ['criticalNs', 'busyNs', 'stallNs'] as const
export const COST_COLUMN_PX = 84

/** A time over a bar of its share of the run. */
class CostMarker extends GutterMarker {
  constructor(
    private readonly ns: number,
    private readonly share: number,
    private readonly color: string,
  ) {
    super()
  }

  override toDOM(): HTMLElement {
    const cell = document.createElement('div')
    const tint = `color-mix(in srgb, ${this.color} 50%, transparent)`
    cell.textContent = formatNs(this.ns)
    cell.style.background = `linear-gradient(to left, ${tint} ${this.share * 100}%, transparent 0)`
    return cell
  }
}

const theme = EditorView.theme({
  '.cm-cost': { width: `${COST_COLUMN_PX}px`, color: 'var(--text)', textAlign: 'right' },
  '.cm-cost .cm-gutterElement > div': { marginLeft: '4px', paddingRight: '4px' },
})

/** One gutter for each of `COST_COLUMNS`, for the lines of one file. */
export function costGutters(lines: LineCost[], runNs: number): Extension {
  const byLine = new Map(lines.map((cost) => [cost.line, cost]))
  const gutters = COST_COLUMNS.map((column) =>
    gutter({
      class: 'cm-cost',
      lineMarker(view, { from }) {
        const cost = byLine.get(view.state.doc.lineAt(from).number)
        if (!cost?.[column]) return null
        return new CostMarker(
          cost[column],
          cost[column] / runNs,
          column === 'stallNs' ? 'var(--muted)' : colorOf(cost.pipe),
        )
      },
    }),
  )
  return [gutters, theme]
}

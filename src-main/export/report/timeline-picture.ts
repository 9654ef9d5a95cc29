import { workOn } from '@engine/analysis/diff/lanes'
import { timeText } from '@engine/analysis/wording'
import { sliceName, type Timeline, type Track } from '@engine/run/timeline'
import { markup, type Content, type Markup } from './markup'

const [LABEL_PX, PLOT_PX, LANE_PX] = [260, 800, 15]
const LABEL_LETTERS = 42
const MAX_LANES = 40
const TICKS = 4
const COLORS = ['#9aa8bd', '#6fa3ec', '#62bd84', '#b191e6', '#f0a054', '#4fbfc4', '#e48dbd', '#d9bd4c']

interface Bar {
  fromPx: number
  toPx: number
  slice: number
  count: number
}

/** Slices that touch the same pixel become one bar, so the picture's size does not follow the trace's. */
function barsOf(timeline: Timeline, track: Track): Bar[] {
  const { startNs, durNs } = timeline.slices
  const pxOf = (ns: number): number =>
    ((ns - timeline.startNs) / (timeline.endNs - timeline.startNs || 1)) * PLOT_PX
  const bars: Bar[] = []
  for (const slice of workOn(timeline, track)) {
    const fromPx = pxOf(startNs[slice])
    const toPx = Math.max(pxOf(startNs[slice] + durNs[slice]), fromPx + 0.5)
    const last = bars.at(-1)
    if (last && fromPx < last.toPx && toPx - fromPx < 2) Object.assign(last, { toPx, count: last.count + 1 })
    else bars.push({ fromPx, toPx, slice, count: 1 })
  }
  return bars
}

export function timelinePicture(timeline: Timeline): Content {
  const busy = timeline.tracks
    .map((track) => ({ track, bars: barsOf(timeline, track) }))
    .filter(({ bars }) => bars.length > 0)
  const isHost = ({ role }: Track): number => Number(role === 'host' || role === 'runtime')
  const kept = new Set(busy.toSorted((a, b) => isHost(a.track) - isHost(b.track)).slice(0, MAX_LANES))
  const lanes = busy.filter((lane) => kept.has(lane))
  const colorKeyOf = ({ colorKey, group }: Track): string => colorKey ?? group
  const colorKeys = [...new Set(lanes.map(({ track }) => colorKeyOf(track)))]

  function drawLane({ track, bars }: (typeof lanes)[number], index: number): Markup {
    const drawn = bars.map(({ fromPx, toPx, slice, count }) => {
      const detail = count > 1 ? `and ${count - 1} more` : timeText(timeline.slices.durNs[slice])
      return markup`<rect x="${(LABEL_PX + fromPx).toFixed(1)}" width="${(toPx - fromPx).toFixed(1)}" height="${LANE_PX - 3}"><title>${sliceName(timeline, slice).slice(0, 100)}, ${detail}</title></rect>`
    })
    const color = COLORS[colorKeys.indexOf(colorKeyOf(track)) % COLORS.length]
    const label = `${track.group} ${track.name}`.slice(0, LABEL_LETTERS)
    return markup`<g transform="translate(0 ${(index + 1) * LANE_PX})" fill="${color}"><text y="10">${label}</text>${drawn}</g>\n`
  }

  const ticks = Array.from({ length: TICKS + 1 }, (_, tick) => {
    const atNs = timeline.startNs + ((timeline.endNs - timeline.startNs) * tick) / TICKS
    return markup`<text x="${LABEL_PX + (PLOT_PX * tick) / TICKS}" y="10" text-anchor="${tick === TICKS ? 'end' : 'middle'}">${timeText(atNs)}</text>`
  })
  return (
    lanes.length > 0 &&
    markup`<svg role="img" aria-label="Timeline" viewBox="0 0 ${LABEL_PX + PLOT_PX} ${(lanes.length + 1) * LANE_PX}">${ticks}${lanes.map(drawLane)}</svg>
<p class="muted">Outermost slices at work, on ${lanes.length} of ${busy.length} busy lanes.</p>`
  )
}

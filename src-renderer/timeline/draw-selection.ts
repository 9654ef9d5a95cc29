import type { SliceFacts } from '@engine/run/viewport-details'
import type { Arrow } from '@engine/run/viewport-flows'
import { drawRangeEdges } from './draw-ruler'
import { countBelow } from './frame'
import { ROW_PX, rowTop, RULER_PX, type Lane, type LaneLayout } from './lanes'
import { withinLanes, type Scene } from './scene'
import type { SelectedRange } from './timeline-state'

/** Canvas paths misbehave far outside the canvas. */
const FAR_PX = 20_000
const near = (px: number): number => Math.max(-FAR_PX, Math.min(FAR_PX, px))

/** Finds the height of any row's middle: on its lane, or on the header of its folded group. */
export function rowLocator(scene: Scene, layout: LaneLayout, scrollTop: number): (row: number) => number {
  const { tracks } = scene
  const rowEnds = tracks.map(({ firstRow, rowCount }) => firstRow + rowCount)
  const lanes = new Map<number | string, Lane>()
  for (const lane of [...layout.scrolling, ...layout.pinned]) lanes.set(lane.track ?? lane.group, lane)
  return (row) => {
    const track = countBelow(rowEnds, row + 1)
    const lane = lanes.get(track) ?? lanes.get(tracks[track].group)!
    const depth = Math.min(row - tracks[track].firstRow, lane.rowCount - 1)
    const y = lane.track === undefined ? lane.top + lane.height / 2 : rowTop(lane, depth) + ROW_PX / 2
    if (lane.isPinned) return y
    // An arrow to a lane that scrolled away must not seem to end on a pinned one.
    return layout.pinned.length > 0 ? Math.max(layout.fixedHeight, y - scrollTop) : y - scrollTop
  }
}

export function drawArrows(
  scene: Scene,
  arrows: Arrow[],
  yOfRow: (row: number) => number,
  color: string,
): void {
  const { context, width, height } = scene
  context.save()
  context.beginPath()
  context.rect(0, RULER_PX, width, height)
  context.clip()
  context.strokeStyle = context.fillStyle = color
  for (const arrow of arrows) {
    const [fromX, toX] = [near(scene.xOf(arrow.fromNs)), near(scene.xOf(arrow.toNs))]
    const [fromY, rowY] = [near(yOfRow(arrow.fromRow)), near(yOfRow(arrow.toRow))]
    const toY = rowY - (Math.sign(rowY - fromY) * ROW_PX) / 4
    const angle = Math.atan2(toY - fromY, toX - fromX)
    context.beginPath()
    context.moveTo(fromX, fromY)
    context.lineTo(toX, toY)
    context.stroke()
    context.beginPath()
    context.moveTo(toX, toY)
    for (const side of [-0.45, 0.45])
      context.lineTo(toX - 6 * Math.cos(angle + side), toY - 6 * Math.sin(angle + side))
    context.fill()
  }
  context.restore()
}

export function outlineSlice(scene: Scene, slice: SliceFacts, color: string): void {
  const { context } = scene
  const [left, right] = [slice.startNs, slice.startNs + slice.durNs].map((ns) =>
    Math.round(near(scene.xOf(ns))),
  )
  for (const pinned of [false, true]) {
    withinLanes(scene, pinned, (lane) => {
      if (lane.track !== slice.track || slice.depth >= lane.rowCount) return
      context.strokeStyle = color
      context.lineWidth = 2
      context.strokeRect(left, rowTop(lane, slice.depth), Math.max(2, right - left - 1), ROW_PX - 1)
    })
  }
}

export function drawRange(scene: Scene, range: SelectedRange): void {
  const { context } = scene
  const [left, right] = [range.startNs, range.endNs].map((ns) => near(scene.xOf(ns)))
  const tracks = range.tracks && new Set(range.tracks)
  const groups = range.tracks && new Set(range.tracks.map((track) => scene.tracks[track].group))
  for (const pinned of [false, true]) {
    withinLanes(scene, pinned, (lane) => {
      const isIn =
        lane.track === undefined ? !lane.isOpen && groups?.has(lane.group) : tracks?.has(lane.track)
      if (tracks && !isIn) return
      context.fillStyle = `${scene.palette.accent}30`
      context.fillRect(left, lane.top, right - left, lane.height)
    })
  }
  drawRangeEdges(scene, range)
}

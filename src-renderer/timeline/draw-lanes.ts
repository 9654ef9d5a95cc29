import { colorOf } from '../colors'
import { formatNumber } from '../format'
import { drawRow } from './draw-slices'
import { countBelow, type FrameRow } from './frame'
import { depthsBetween, ROW_PX, rowTop, SKETCHED_DEPTH_PX, type Lane } from './lanes'
import { withinLanes, type Scene } from './scene'
import { SliceFlag } from './slice-flags'

function drawCounter(scene: Scene, lane: Lane, index: number): void {
  const { context, width, view, palette } = scene
  const counter = scene.frame?.counters.get(index)
  if (!counter) return
  const { colorKey, name, maxValue, unit = '' } = scene.tracks[index]
  const lowest = counter.lowest.reduce((a, b) => Math.min(a, b), 0)
  const pxPerUnit = (lane.height - 6) / (maxValue - lowest || 1)
  const yOf = (value: number): number => Math.round(lane.top + lane.height - 2 - (value - lowest) * pxPerUnit)
  const xOf = (at: number): number =>
    Math.min(width, Math.max(0, Math.round(scene.xOf(counter.startNs[at] ?? Infinity))))
  const color = colorOf(colorKey ?? name)
  const first = Math.max(0, countBelow(counter.startNs, view.startNs) - 1)
  const end = countBelow(counter.startNs, view.endNs)

  // Rectangles on whole pixels paint many times faster than one jagged path.
  context.fillStyle = `${color}55`
  for (let at = first; at < end; at++) {
    const y = yOf(counter.last[at])
    context.fillRect(xOf(at), y, xOf(at + 1) - xOf(at), yOf(0) - y)
  }
  context.fillStyle = color
  for (let at = first; at < end; at++) {
    const before = counter.last[Math.max(0, at - 1)]
    const top = yOf(Math.max(before, counter.highest[at]))
    if (xOf(at) > 0) context.fillRect(xOf(at), top, 1, yOf(Math.min(before, counter.lowest[at])) - top + 1)
    context.fillRect(xOf(at), yOf(counter.last[at]), xOf(at + 1) - xOf(at), 1)
  }
  const scale = `${formatNumber(maxValue)} ${unit}`.trim()
  context.fillStyle = `${palette.surface}d0`
  context.fillRect(0, lane.top + 1, context.measureText(scale).width + 8, 14)
  context.fillStyle = palette.muted
  context.fillText(scale, 4, lane.top + 9)
}

/** A group's lanes are empty where its loops were skipped, which must not look like idle time. */
function shadeSkipped(scene: Scene, lane: Lane, skipped: FrameRow): void {
  const { context, view, width } = scene
  context.fillStyle = `${scene.palette.warning}1c`
  const first = Math.max(0, countBelow(skipped.startNs, view.startNs) - 1)
  for (let piece = first; skipped.startNs[piece] < view.endNs; piece++) {
    const left = Math.max(0, Math.round(scene.xOf(skipped.startNs[piece])))
    const right = Math.min(width, Math.round(scene.xOf(skipped.endNs[piece])))
    if (right > left) context.fillRect(left, lane.top, right - left, lane.height)
  }
}

function drawLane(scene: Scene, lane: Lane): void {
  const { context, palette, width, height, tracks } = scene
  context.fillStyle = lane.track === undefined ? palette.border : palette.grid
  context.fillRect(0, lane.top + lane.height - 1, width, 1)
  if (lane.track === undefined) {
    context.fillStyle = palette.background
    context.fillRect(0, lane.top, width, lane.height - 1)
    const stripePx = Math.min(6, Math.floor((lane.height - 5) / lane.sketched.length))
    const top = lane.top + ((lane.height - stripePx * lane.sketched.length) >> 1)
    lane.sketched.forEach(({ track }, at) => drawRow(scene, tracks[track], 0, top + at * stripePx, stripePx))
  } else if (tracks[lane.track].kind === 'counter') {
    drawCounter(scene, lane, lane.track)
  } else {
    for (const depth of depthsBetween(lane, 0, height))
      drawRow(scene, tracks[lane.track], depth, rowTop(lane, depth), ROW_PX - 1)
    const top = rowTop(lane, lane.rowCount)
    lane.sketched.forEach(({ track, depth }, at) =>
      drawRow(scene, tracks[track], depth, top + at * SKETCHED_DEPTH_PX, SKETCHED_DEPTH_PX),
    )
  }
}

export function drawLanes(scene: Scene): void {
  const skippedByGroup = new Map<string, FrameRow>()
  for (const { group, firstRow, rowCount } of scene.tracks) {
    const row = rowCount > 0 ? scene.frame?.rows.get(firstRow) : undefined
    if (row?.flags.every((flags) => flags & SliceFlag.skipped) && row.flags.length > 0)
      skippedByGroup.set(group, row)
  }
  for (const pinned of [false, true]) {
    withinLanes(scene, pinned, (lane) => {
      const skipped = skippedByGroup.get(lane.group)
      if (skipped && lane.track !== undefined) shadeSkipped(scene, lane, skipped)
      drawLane(scene, lane)
    })
  }
  scene.context.fillStyle = scene.palette.border
  scene.context.fillRect(0, scene.fixedHeight - 1, scene.width, 1)
}

import { formatInstant, formatNs } from '../format'
import { RULER_PX } from './lanes'
import type { Scene } from './scene'
import { lengthOf, type TimeAxis, type TimeSpan } from './time-axis'

const TICK_SPACING_PX = 110

/** 1, 2 or 5 times a power of ten. */
function roundStep(atLeast: number): number {
  const power = 10 ** Math.floor(Math.log10(atLeast))
  return power * ([1, 2, 5].find((multiple) => multiple * power >= atLeast) ?? 10)
}

const xOnAxis = ({ width }: Scene, view: TimeSpan, timeNs: number): number =>
  Math.round(((timeNs - view.startNs) / lengthOf(view)) * width)

/** The ruler tells the axis's time. The bar along its top shows where the view lies in the whole. */
export function drawRuler(scene: Scene, { view, whole }: TimeAxis): void {
  const { context, palette, width, height } = scene
  const stepNs = roundStep((lengthOf(view) * TICK_SPACING_PX) / width)
  for (let tick = Math.floor(view.startNs / stepNs); tick * stepNs < view.endNs; tick++) {
    const x = xOnAxis(scene, view, tick * stepNs)
    context.fillStyle = palette.grid
    context.fillRect(x, RULER_PX, 1, height)
    context.fillStyle = palette.border
    context.fillRect(x, 8, 1, RULER_PX - 8)
    context.fillStyle = palette.muted
    if (x >= 0) context.fillText(formatInstant(tick * stepNs, stepNs, view.endNs), x + 4, 15)
  }
  if (lengthOf(view) >= lengthOf(whole)) return
  context.fillStyle = palette.grid
  context.fillRect(0, 0, width, 3)
  context.fillStyle = palette.accent
  const left = Math.min(width - 4, xOnAxis(scene, whole, view.startNs))
  context.fillRect(left, 0, Math.max(4, xOnAxis(scene, whole, view.endNs) - left), 3)
}

function drawTag({ context, palette, width }: Scene, text: string, centre: number, color: string): void {
  const tagPx = context.measureText(text).width + 10
  const left = Math.max(0, Math.min(width - tagPx, centre - tagPx / 2))
  context.fillStyle = color
  context.beginPath()
  context.roundRect(left, 6, tagPx, 17, 3)
  context.fill()
  context.fillStyle = palette.surface
  context.fillText(text, left + 5, 15)
}

export function drawMarkers(scene: Scene, axis: TimeAxis): void {
  const { context, palette, width, height } = scene
  axis.markersNs.value.forEach((markerNs, at) => {
    const x = xOnAxis(scene, axis.view, markerNs)
    if (x < 0 || x > width) return
    context.fillStyle = palette.warning
    context.fillRect(x, 8, 1, height)
    drawTag(scene, `M${at + 1}`, x, palette.warning)
  })
  if (axis.hoverNs.value === undefined) return
  context.fillStyle = `${palette.muted}70`
  context.fillRect(xOnAxis(scene, axis.view, axis.hoverNs.value), 4, 1, height)
}

export function drawRangeEdges(scene: Scene, range: TimeSpan): void {
  const { context, palette, width, height } = scene
  const [left, right] = [scene.xOf(range.startNs), scene.xOf(range.endNs)].map(Math.round)
  if (right < 0 || left > width) return
  context.fillStyle = palette.accent
  context.fillRect(left, 8, 1, height)
  context.fillRect(right, 8, 1, height)
  const [from, to] = [Math.max(0, left), Math.min(width, right)]
  context.fillRect(from, RULER_PX - 3, to - from, 2)
  drawTag(scene, formatNs(lengthOf(range)), (from + to) / 2, palette.accent)
}

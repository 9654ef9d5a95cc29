import type { Track } from '@engine/run/timeline'
import { colorOf } from '../colors'
import { countBelow, type FrameRow } from './frame'
import { PixelStrip } from './pixel-strip'
import type { Scene } from './scene'
import { SliceFlag } from './slice-flags'

const INK = '#11151b'
const FADED_ALPHA = 0.2
const WAIT_ALPHA = 0.14
const LABELLED_PX = 28
/** A name cut shorter than this is only noise. */
const FEWEST_CHARACTERS = 4
const FEWEST_WAIT_CHARACTERS = 11
const SEPARATED_PX = 4
const HATCH_PX = 7
const SPECIAL = SliceFlag.wait | SliceFlag.skipped | SliceFlag.unfinished

const strip = new PixelStrip()

interface Box {
  left: number
  right: number
  top: number
  height: number
}

function isFaded({ highlighted, matchingNames }: Scene, row: FrameRow, piece: number): boolean {
  if (matchingNames) return !matchingNames[row.name[piece]]
  if (!highlighted) return false
  return !(highlighted[countBelow(highlighted, row.slices[piece])] < row.slices[piece + 1])
}

/** A wait is a thin band, a skipped stretch is hatched, and an unfinished slice fades out. */
function drawSpecial({ context, palette }: Scene, flags: number, color: string, box: Box): void {
  const { left, right, top, height } = box
  if (flags & SliceFlag.skipped) {
    context.save()
    context.beginPath()
    context.rect(left, top, right - left, height)
    context.clip()
    context.fillStyle = `${color}30`
    context.fill()
    context.beginPath()
    for (let x = Math.floor((left - height) / HATCH_PX) * HATCH_PX; x < right; x += HATCH_PX) {
      context.moveTo(x, top + height)
      context.lineTo(x + height, top)
    }
    context.strokeStyle = `${color}80`
    context.stroke()
    context.restore()
  } else if (flags & SliceFlag.wait) {
    context.fillStyle = `${palette.muted}24`
    context.fillRect(left, top + 2, right - left, height - 4)
    context.fillStyle = `${palette.muted}90`
    context.fillRect(left, top + height - 3, right - left, 1)
  } else {
    const fade = context.createLinearGradient(Math.max(left, right - 120), 0, right, 0)
    fade.addColorStop(0, color)
    fade.addColorStop(1, `${color}10`)
    context.fillStyle = fade
    context.fillRect(left, top, right - left, height)
  }
}

function drawLabel(
  { context }: Scene,
  name: string,
  color: string,
  fewestCharacters: number,
  { left, right, top, height }: Box,
): void {
  const roomPx = right - left - 7
  const characters = Math.floor((name.length * roomPx) / context.measureText(name).width)
  if (characters < Math.min(name.length, fewestCharacters)) return
  const text = name.length <= characters ? name : `${name.slice(0, characters - 1)}…`
  context.fillStyle = color
  context.fillText(text, left + 4, top + height / 2 + 0.5, roomPx)
}

/** Draws one row of a track. A row too thin for text leaves out its waits as well. */
export function drawRow(scene: Scene, track: Track, depth: number, top: number, height: number): void {
  const { context, frame, view, width, palette } = scene
  const row = frame?.rows.get(track.firstRow + depth)
  if (!frame || !row) return
  const isSketch = height < 12
  const laneColor = track.colorKey === undefined ? undefined : colorOf(track.colorKey)
  const pxPerNs = width / (view.endNs - view.startNs)

  const labels: [name: string, ink: string, fewestCharacters: number, box: Box][] = []
  strip.clear(width)

  const first = Math.max(0, countBelow(row.startNs, view.startNs) - 1)
  for (let piece = first; piece < row.startNs.length && row.startNs[piece] <= view.endNs; piece++) {
    const flags = row.flags[piece]
    const isWait = (flags & SliceFlag.wait) !== 0
    const left = Math.max(0, Math.round((row.startNs[piece] - view.startNs) * pxPerNs))
    const end = Math.min(width + 1, Math.round((row.endNs[piece] - view.startNs) * pxPerNs))
    if (end < 0 || (isWait && (isSketch || end === left))) continue
    const isSingle = row.count[piece] === 1
    const right = isSingle && !isSketch && end - left >= SEPARATED_PX ? end - 1 : Math.max(end, left + 1)
    const color = flags & SliceFlag.skipped ? palette.warning : (laneColor ?? frame.colors[row.name[piece]])
    const faded = isFaded(scene, row, piece)
    const alpha = faded ? FADED_ALPHA : isSingle || isWait || row.workTenths[piece] >= 5 ? 1 : 0.6

    if (flags & SPECIAL && !isSketch && right - left >= SEPARATED_PX) {
      context.globalAlpha = faded ? 2 * FADED_ALPHA : 1
      drawSpecial(scene, flags, color, { left, right, top, height })
      context.globalAlpha = 1
    } else if (flags & SliceFlag.instant && !isSketch) {
      context.fillStyle = faded ? `${color}40` : color
      context.fillRect(left - 2, top, 5, 5)
      strip.fill(left, right, color, alpha)
    } else if (flags & (SliceFlag.wait | SliceFlag.skipped)) {
      strip.fill(left, right, isWait ? palette.muted : color, isWait ? WAIT_ALPHA : 2 * WAIT_ALPHA)
    } else {
      strip.fill(left, right, color, alpha)
    }
    if (isSingle && !isSketch && right - left >= LABELLED_PX) {
      const ink = faded || isWait ? palette.muted : flags & SliceFlag.skipped ? palette.text : INK
      labels.push([
        frame.names[row.name[piece]],
        ink,
        isWait ? FEWEST_WAIT_CHARACTERS : FEWEST_CHARACTERS,
        { left, right, top, height },
      ])
    }
  }
  strip.stretchOnto(context, top, height)
  for (const label of labels) drawLabel(scene, ...label)
}

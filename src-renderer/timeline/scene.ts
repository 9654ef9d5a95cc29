import type { Track } from '@engine/run/timeline'
import type { Palette } from '../theme'
import type { Frame } from './frame'
import type { Lane } from './lanes'
import type { TimeSpan } from './time-axis'

/** What one painting of the canvas needs. Lengths are CSS pixels, and times are the timeline's own. */
export interface Scene {
  context: CanvasRenderingContext2D
  palette: Palette
  width: number
  height: number
  view: TimeSpan
  xOf(timeNs: number): number
  tracks: Track[]
  lanes: Lane[]
  /** Where the ruler and the pinned lanes end. */
  fixedHeight: number
  frame: Frame | undefined
  /** Sorted. Where given, every other slice is faded. */
  highlighted: Uint32Array | undefined
  /** By the frame's names. Where given, slices of other names are faded. */
  matchingNames: boolean[] | undefined
}

/** Draws within the part of the canvas that a lane may use, so that none scrolls over the pinned ones. */
export function withinLanes(scene: Scene, pinned: boolean, draw: (lane: Lane) => void): void {
  const { context, width, height, fixedHeight } = scene
  context.save()
  context.beginPath()
  context.rect(0, pinned ? 0 : fixedHeight, width, pinned ? fixedHeight : height)
  context.clip()
  for (const lane of scene.lanes) if (lane.isPinned === pinned) draw(lane)
  context.restore()
}

import { useDevicePixelRatio } from '@vueuse/core'
import { computed, effect, onScopeDispose, type Ref } from 'vue'
import type { SliceFacts } from '@engine/run/viewport-details'
import { FONT, palette } from '../theme'
import { drawLanes } from './draw-lanes'
import { drawMarkers, drawRuler } from './draw-ruler'
import { drawArrows, drawRange, outlineSlice, rowLocator } from './draw-selection'
import type { Frame } from './frame'
import type { Lane } from './lanes'
import type { Scene } from './scene'
import { lengthOf } from './time-axis'
import type { TimelineState } from './timeline-state'

type Canvas = Readonly<Ref<HTMLCanvasElement | null>>

interface Painting {
  /** The lanes are painted on one canvas, and what follows the pointer on another above it. */
  lanesCanvas: Canvas
  overlayCanvas: Canvas
  lanes: Readonly<Ref<Lane[]>>
  frame: Readonly<Ref<Frame | undefined>>
  hovered: () => SliceFacts | undefined
  highlighted: () => ArrayLike<number> | undefined
}

/** Runs `paint` again, at most once per animation frame, after anything that it read has changed. */
function repaintOnChange(paint: () => void): void {
  let request = 0
  const repaint = effect(paint, {
    scheduler() {
      request ||= requestAnimationFrame(() => {
        request = 0
        repaint()
      })
    },
  })
  onScopeDispose(() => cancelAnimationFrame(request))
}

export function usePainter(state: TimelineState, painting: Painting): void {
  const { pixelRatio } = useDevicePixelRatio()
  const highlighted = computed(() => {
    const slices = painting.highlighted()
    return slices?.length ? Uint32Array.from(slices).sort() : undefined
  })
  const matchingNames = computed(() => {
    const text = state.searchText.value.toLowerCase()
    return text ? painting.frame.value?.names.map((name) => name.toLowerCase().includes(text)) : undefined
  })

  function clearedScene(canvas: HTMLCanvasElement | null): Scene | undefined {
    const [width, height] = [state.size.width.value, state.size.height.value]
    const context = canvas?.getContext('2d')
    if (!canvas || !context || width < 1 || !state.loading.value) return undefined
    const [pixelsWide, pixelsHigh] = [width, height].map((px) => Math.round(px * pixelRatio.value))
    if (canvas.width !== pixelsWide || canvas.height !== pixelsHigh)
      Object.assign(canvas, { width: pixelsWide, height: pixelsHigh })
    context.reset()
    context.scale(pixelRatio.value, pixelRatio.value)
    context.font = `11px ${FONT}`
    context.textBaseline = 'middle'
    const view = state.ownView.value
    return {
      context,
      palette: palette.value,
      width,
      height,
      view,
      xOf: (timeNs) => ((timeNs - view.startNs) / lengthOf(view)) * width,
      tracks: state.tracks.value,
      lanes: painting.lanes.value,
      fixedHeight: state.layout.value.fixedHeight,
      frame: painting.frame.value,
      highlighted: highlighted.value,
      matchingNames: matchingNames.value,
    }
  }

  const locatorFor = (scene: Scene): ((row: number) => number) =>
    rowLocator(scene, state.layout.value, state.scrollTop.value)

  repaintOnChange(() => {
    const scene = clearedScene(painting.lanesCanvas.value)
    if (!scene) return
    drawRuler(scene, state.axis)
    drawLanes(scene)
    const { view, frame, context } = scene
    const arrows = frame?.arrows?.filter(
      ({ fromNs, toNs }) => Math.max(fromNs, toNs) >= view.startNs && Math.min(fromNs, toNs) <= view.endNs,
    )
    if (!state.showsArrows.value || !arrows?.length) return
    // The more arrows, the fainter, so that the slices stay readable.
    context.globalAlpha = Math.max(0.2, Math.min(0.75, 40 / arrows.length))
    drawArrows(scene, arrows, locatorFor(scene), scene.palette.muted)
  })

  repaintOnChange(() => {
    const scene = clearedScene(painting.overlayCanvas.value)
    if (!scene) return
    const [hovered, selected] = [painting.hovered(), state.details.value]
    drawMarkers(scene, state.axis)
    if (hovered) outlineSlice(scene, hovered, `${scene.palette.text}70`)
    if (state.range.value) drawRange(scene, state.range.value)
    if (!selected) return
    outlineSlice(scene, selected, scene.palette.text)
    const links = [
      ...selected.incoming,
      ...selected.outgoing,
      ...(selected.enabler ? [selected.enabler] : []),
    ]
    scene.context.lineWidth = 1.5
    drawArrows(
      scene,
      links.map(({ arrow }) => arrow),
      locatorFor(scene),
      scene.palette.text,
    )
  })
}

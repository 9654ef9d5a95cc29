import type { Command } from '../commands'
import { lengthOf } from './time-axis'
import type { TimelineState } from './timeline-state'

const DOUBLINGS_PER_SECOND = 4
const SCREENS_PER_SECOND = 1.2

export function timelineCommands(state: TimelineState, focusSearch: () => void): Command[] {
  const { axis, details } = state

  const zoom = (direction: number): Partial<Command> => ({
    run: () => axis.remember(),
    hold(seconds) {
      const middleNs = state.selectedSpan && (state.selectedSpan.startNs + state.selectedSpan.endNs) / 2
      const isInView = middleNs !== undefined && middleNs > axis.view.startNs && middleNs < axis.view.endNs
      const anchorNs = axis.hoverNs.value ?? (isInView ? middleNs : undefined)
      axis.zoom(2 ** (direction * DOUBLINGS_PER_SECOND * seconds), anchorNs)
    },
  })
  const pan = (direction: number): Partial<Command> => ({
    hold: (seconds) => axis.pan(direction * SCREENS_PER_SECOND * seconds),
  })
  const stepTo = (slice: () => number | undefined): Partial<Command> => ({
    run: () => slice() !== undefined && state.select(slice(), { keepZoom: true }),
  })
  function mark(): void {
    const middleNs = axis.view.startNs + lengthOf(axis.view) / 2
    axis.toggleMarker(axis.hoverNs.value ?? state.selectedSpan?.startNs ?? middleNs)
  }

  const commands: Record<string, Omit<Command, 'title'>> = {
    zoomIn: { keys: ['KeyW'], gesture: 'timeline.gestures.wheel', ...zoom(1) },
    zoomOut: { keys: ['KeyS'], gesture: 'timeline.gestures.wheel', ...zoom(-1) },
    panLeft: { keys: ['KeyA', 'ArrowLeft'], gesture: 'timeline.gestures.shiftDrag', ...pan(-1) },
    panRight: { keys: ['KeyD', 'ArrowRight'], gesture: 'timeline.gestures.shiftDrag', ...pan(1) },
    selectRange: { keys: [], gesture: 'timeline.gestures.drag' },
    selectView: { keys: ['KeyR'], run: () => state.selectView() },
    fit: { keys: ['KeyF'], gesture: 'timeline.gestures.doubleClick', run: () => state.fitSelection() },
    reset: { keys: ['Digit0'], run: () => axis.reset() },
    undoZoom: { keys: ['Backspace'], run: () => axis.undo() },
    mark: { keys: ['KeyM'], run: mark },
    search: { keys: ['/', 'Ctrl+KeyF'], run: focusSearch },
    previousSlice: { keys: ['Comma'], ...stepTo(() => details.value?.previous) },
    nextSlice: { keys: ['Period'], ...stepTo(() => details.value?.next) },
    rowAbove: { keys: ['KeyK'], run: () => state.stepRow(-1) },
    rowBelow: { keys: ['KeyJ'], run: () => state.stepRow(1) },
    flowBack: {
      keys: ['BracketLeft'],
      ...stepTo(() => (details.value?.incoming[0] ?? details.value?.enabler)?.slice),
    },
    flowOn: { keys: ['BracketRight'], ...stepTo(() => details.value?.outgoing[0]?.slice) },
    foldDetails: { keys: ['KeyQ'], run: () => (state.showsDetails.value = !state.showsDetails.value) },
    deselect: { keys: ['Escape'], run: () => state.select(undefined) },
  }
  return Object.entries(commands).map(([name, command]) => ({
    ...command,
    title: `timeline.commands.${name}`,
  }))
}

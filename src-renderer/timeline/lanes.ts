import type { Track, TrackIndex } from '@engine/run/timeline'

export const LABELS_PX = 200
export const SCROLLBAR_PX = 12
export const RULER_PX = 26
export const ROW_PX = 18
const GROUP_PX = 24
const COUNTER_PX = 40
const LANE_GAP_PX = 2
const SKETCHED_TRACKS = 8
const SKETCHED_DEPTHS = 12
export const SKETCHED_DEPTH_PX = 3
const MAX_PINNED_ROWS = 6
/** A lane with more rows starts collapsed to its first. */
const MAX_OPEN_ROWS = 32
/** With more groups than this, such as the cores of a chip, most start folded. */
const MAX_OPEN_GROUPS = 8
const FIRST_OPEN_LANES = 12

/** A group's header or a track's lane. */
export interface Lane {
  key: string
  group: string
  /** Absent for a group's header. */
  track?: TrackIndex
  /** The rows shown in full, from the track's first. */
  rowCount: number
  /** The rows of a folded group or a collapsed lane that are shown in miniature. */
  sketched: { track: TrackIndex; depth: number }[]
  isOpen: boolean
  isPinned: boolean
  top: number
  height: number
}

/** What the user chose. Groups and lanes that are not named here are as they started. */
export interface LaneChoices {
  openGroups: Map<string, boolean>
  openTracks: Map<TrackIndex, boolean>
  pinned: Set<TrackIndex>
}

export interface LaneLayout {
  /** These stay under the ruler. Their tops count from the top of the canvas. */
  pinned: Lane[]
  /** These scroll under the pinned ones. Their tops are those before any scrolling. */
  scrolling: Lane[]
  fixedHeight: number
  height: number
}

export function layOutLanes(tracks: Track[], choices: LaneChoices): LaneLayout {
  let top = RULER_PX
  function stacked(lane: Omit<Lane, 'top'>): Lane {
    top += lane.height
    return { ...lane, top: top - lane.height }
  }

  function trackLane(track: TrackIndex, isPinned: boolean): Lane {
    const { kind, group, rowCount: allRows } = tracks[track]
    const isOpen = choices.openTracks.get(track) ?? allRows <= MAX_OPEN_ROWS
    const rowCount = Math.min(allRows, isOpen ? (isPinned ? MAX_PINNED_ROWS : Infinity) : 1)
    const hiddenRows = allRows - rowCount
    const sketched = Array.from({ length: Math.min(hiddenRows, SKETCHED_DEPTHS) }, (_, at) => ({
      track,
      depth: rowCount + Math.floor(at * Math.max(1, hiddenRows / SKETCHED_DEPTHS)),
    }))
    const height =
      kind === 'counter' ? COUNTER_PX : rowCount * ROW_PX + sketched.length * SKETCHED_DEPTH_PX + LANE_GAP_PX
    const key = `${isPinned ? 'pinned' : 'track'} ${track}`
    return stacked({ key, group, track, rowCount, sketched, isOpen, isPinned, height })
  }

  const pinned = [...choices.pinned].map((track) => trackLane(track, true))
  const fixedHeight = top
  const groups = Map.groupBy(tracks.keys(), (track) => tracks[track].group)
  let lanesBefore = 0
  const scrolling = [...groups].flatMap(([group, members]) => {
    const startsOpen =
      groups.size <= MAX_OPEN_GROUPS || lanesBefore < FIRST_OPEN_LANES || !holdsPipes(tracks, members)
    lanesBefore += members.length
    const isOpen = choices.openGroups.get(group) ?? startsOpen
    const sketched = isOpen ? [] : sketchOfGroup(tracks, members)
    const key = `group ${group}`
    const header = stacked({ key, group, rowCount: 0, sketched, isOpen, isPinned: false, height: GROUP_PX })
    const shown = isOpen ? members.filter((track) => !choices.pinned.has(track)) : []
    return [header, ...shown.map((track) => trackLane(track, false))]
  })
  return { pinned, scrolling, fixedHeight, height: top }
}

/** One lane of each pipe, or else the first lanes. */
function sketchOfGroup(tracks: Track[], members: TrackIndex[]): Lane['sketched'] {
  const withSlices = members.filter((track) => tracks[track].rowCount > 0)
  const alike = Map.groupBy(withSlices, (track) => tracks[track].colorKey ?? track)
  return [...alike.values()].slice(0, SKETCHED_TRACKS).map(([track]) => ({ track, depth: 0 }))
}

/** A group of pipes reads well in miniature, because each has its colour. Threads and counters do not. */
function holdsPipes(tracks: Track[], members: TrackIndex[]): boolean {
  return members.some((track) => tracks[track].kind === 'slices' && tracks[track].colorKey !== undefined)
}

/** The part of the layout that a window shows, in the canvas's coordinates. */
export function lanesInView(layout: LaneLayout, scrollTop: number, height: number, marginPx = 0): Lane[] {
  const scrolled = layout.scrolling
    .filter((lane) => lane.top + lane.height > scrollTop + layout.fixedHeight - marginPx)
    .filter((lane) => lane.top < scrollTop + height + marginPx)
    .map((lane) => ({ ...lane, top: lane.top - scrollTop }))
  return [...scrolled, ...layout.pinned.filter((lane) => lane.top < height)]
}

/** The depths of a lane that lie between two heights on the canvas. */
export function depthsBetween(lane: Lane, top: number, bottom: number): number[] {
  const first = Math.max(0, Math.floor((top - lane.top) / ROW_PX))
  const end = Math.min(lane.rowCount, Math.ceil((bottom - lane.top) / ROW_PX))
  return Array.from({ length: Math.max(0, end - first) }, (_, at) => first + at)
}

export const rowTop = (lane: Lane, depth: number): number => lane.top + LANE_GAP_PX / 2 + depth * ROW_PX

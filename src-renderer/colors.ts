/** Mid tones: each carries dark text and stands out from both themes' backgrounds. */
const BLUE = '#6fa3ec'
const ORANGE = '#f0a054'
const GREEN = '#62bd84'
const PURPLE = '#b191e6'
const RED = '#ea8079'
const TEAL = '#4fbfc4'
const YELLOW = '#d9bd4c'
const PINK = '#e48dbd'
const SLATE = '#9aa8bd'
const OLIVE = '#a3bd5e'

/** For series that are not pipes, such as the runs of a comparison. */
export const SERIES_COLORS = [BLUE, ORANGE, GREEN, PURPLE, RED, TEAL, YELLOW, PINK, SLATE, OLIVE]

const HASHED_COLORS = [...SERIES_COLORS, '#8fc1e3', '#cfa58a', '#8ed0b4', '#9a9ff0', '#eab19b', '#c9a5d6']

const USUAL_KEYS: [string, string[]][] = [
  [SLATE, ['scalar', 's']],
  [GREEN, ['vector', 'v', 'vec', 'compute']],
  [ORANGE, ['cube', 'm', 'mac', 'matrix']],
  [TEAL, ['mte1', 'move']],
  [BLUE, ['mte2', 'io', 'dma']],
  [PURPLE, ['mte3', 'communication']],
  [PINK, ['fix', 'fixp', 'fixpipe']],
]
const usualColors = new Map(USUAL_KEYS.flatMap(([color, keys]) => keys.map((key) => [key, color])))

/** The colour of a pipe's `colorKey`, or of any other name. It is the same in every view and theme. */
export function colorOf(key: string): string {
  const lowerKey = key.toLowerCase()
  let hash = 0x811c9dc5
  for (let i = 0; i < lowerKey.length; i++) hash = Math.imul(hash ^ lowerKey.charCodeAt(i), 0x01000193)
  return usualColors.get(lowerKey) ?? HASHED_COLORS[(hash >>> 8) % HASHED_COLORS.length]
}

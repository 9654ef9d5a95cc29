import type { Cause } from '@engine/run/steps'
import { SERIES_COLORS } from '@renderer/colors'

const [BLUE, ORANGE, , PURPLE, RED, TEAL, YELLOW, PINK, SLATE, OLIVE] = SERIES_COLORS

export const CAUSE_COLORS: Record<Cause, string> = {
  flag: YELLOW,
  barrier: RED,
  link: BLUE,
  queue: PURPLE,
  'core-sync': PINK,
  register: ORANGE,
  dispatch: TEAL,
  pipe: OLIVE,
  launch: SLATE,
  none: SLATE,
}

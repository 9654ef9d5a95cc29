import type { CaptureDiagnosis } from '@engine/analysis/roofline/measured/capture'
import { colorOf, SERIES_COLORS } from '@renderer/colors'

const [BLUE, ORANGE, , , RED, TEAL, YELLOW] = SERIES_COLORS

export const VERDICT_COLORS: Record<CaptureDiagnosis['byVerdict'][number]['verdict'], string> = {
  'compute-bound': ORANGE,
  'inefficient-compute': YELLOW,
  'mte-bound': BLUE,
  'inefficient-mte': TEAL,
  'insufficient-parallelism': RED,
  communication: colorOf('communication'),
  unknown: colorOf('scalar'),
}

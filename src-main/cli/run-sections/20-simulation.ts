import type { RunSection } from '../run-text'
import { sections, table } from '../text'

const describeSimulation: RunSection = ({ simulatedUs, predictedUs, instructions, extrapolated, gap = [] }) =>
  simulatedUs !== undefined &&
  sections(
    table(
      ['simulated us', 'predicted us', 'instructions', ''],
      [[simulatedUs, predictedUs, instructions, extrapolated ? 'extrapolated' : 'exact']],
    ),
    gap.length > 0 &&
      table(
        ['gap', 'us', ''],
        gap.map(({ cause, us, description }) => [cause, us, description]),
      ),
  )

export default describeSimulation

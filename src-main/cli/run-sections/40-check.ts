import type { RunSection } from '../run-text'
import { table } from '../text'

const describeCheck: RunSection = ({ check }) =>
  check &&
  table(
    ['check', '', 'wrong', 'of', 'largest error', 'first wrong element'],
    check.outputs.map(({ tensor, passed, mismatches, elements, maxAbsoluteError, firstMismatch: first }) => [
      tensor,
      passed ? 'passed' : 'FAILED',
      mismatches,
      elements,
      maxAbsoluteError.toPrecision(3),
      first && `[${first.index}] is ${first.actual}, expected ${first.expected}`,
    ]),
  )

export default describeCheck

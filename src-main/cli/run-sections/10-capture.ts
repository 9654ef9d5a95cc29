import type { RunSection } from '../run-text'
import { sections, table } from '../text'

const describeCapture: RunSection = (run) =>
  run.simulatedUs === undefined &&
  sections(
    table(
      ['duration us', 'slices', 'flows', 'tasks', 'task us'],
      [[run.durationUs, run.slices, run.flows, run.tasks, run.taskUs]],
    ),
    run.repairs.length > 0 &&
      table(
        ['repair', 'count', ''],
        run.repairs.map(({ kind, count, message }) => [kind, count, message]),
      ),
  )

export default describeCapture

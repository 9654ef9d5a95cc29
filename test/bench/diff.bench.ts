import { diffRuns } from '@engine/analysis/diff/diff'
import { seededRandom } from '@engine/arithmetic'
import { asOpenRun } from '@engine/run/run'
import { captureOf, type Call } from '../support/call-lists'
import { fastestMs, report } from './measure'

/** Captures from different seeds share their operators but not their order, which is the hardest case to align. */
function shuffledCapture(tasks: number, seed: number) {
  const random = seededRandom(seed)
  return asOpenRun(
    captureOf(
      Array.from({ length: tasks }, (_, at): Call => [
        `Op_${at}`,
        `${Math.floor(random() * 300)}`,
        10 + random(),
      ]),
    ),
  )
}

const [smallMs, largeMs] = [10_000, 100_000].map((tasks) => {
  const [baseline, other] = [1, 2].map((seed) => shuffledCapture(tasks, seed))
  return fastestMs(() => diffRuns(baseline, other), 3)
})
report(
  'diff of 100,000 unrelated operators over that of 10,000',
  largeMs / smallMs,
  { atMost: 15 },
  `${largeMs.toFixed(0)} ms against ${smallMs.toFixed(0)} ms`,
)

import { z } from 'zod'
import { coreLoad } from '@engine/analysis/capture/core-load'
import { operatorFacts, taskDetails } from '@engine/analysis/capture/operators'
import { simulatedCores } from '@engine/analysis/capture/other-sheets'
import { rankReport } from '@engine/analysis/capture/ranks'
import { stepSplit } from '@engine/analysis/capture/step-split'
import { call } from '../api'
import { capturePart, ranksOfJob } from '../capture-runs'

const ofRun = z.object({ run: z.string() })
const index = z.number().int().nonnegative()

export const calls = {
  operatorFacts: call(ofRun, ({ run }, { store }) => operatorFacts(capturePart(store, run, 'tasks'))),

  taskDetails: call(ofRun.extend({ task: index }), ({ run, task }, { store }) =>
    taskDetails(capturePart(store, run, 'tasks'), task),
  ),

  stepSplit: call(ofRun, ({ run }, { store }) => stepSplit(capturePart(store, run, 'stepTimes'))),

  rankReport: call(ofRun.extend({ step: z.string().optional() }), ({ run, step }, { store }) =>
    rankReport(ranksOfJob(store, run), step),
  ),

  coreLoad: call(ofRun.extend({ block: index.optional() }), ({ run, block }, { store }) =>
    coreLoad(capturePart(store, run, 'opProfile'), block),
  ),

  simulatedCores: call(ofRun, ({ run }, { store }) =>
    simulatedCores(capturePart(store, run, 'instructionProfile')),
  ),

  /** The capture's other tables, for `captureTable`. */
  sourceTables: call(ofRun, ({ run }, { store }) =>
    (store.open(run).part('tables') ?? []).map(({ name, rowCount }) => ({ name, rowCount })),
  ),
}

type CaptureFigureCalls = typeof calls
declare module '../api' {
  interface Api extends CaptureFigureCalls {}
}

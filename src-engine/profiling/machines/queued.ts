import { predict } from '../../prediction/verrocchio'
import { chooseSampling } from '../../program/census'
import { QUEUED_EFFECTS } from '../../program/effects'
import type { QueuedProgram } from '../../program/program'
import { simulate } from '../../simulation/simulate'
import { execute } from '../../values/execute'
import type { Machine } from '../machine'

const queuedMachine: Machine<QueuedProgram> = {
  effects: QUEUED_EFFECTS,
  chooseSampling,
  simulate,
  predict,
  execute,
}

export default queuedMachine

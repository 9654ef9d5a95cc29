import { kernelDefiner } from '../common/define'
import { compileLaunch } from './launch'

export * from '../../program/kit'
export type { CopyOptions, CopyShape } from './copy-calls'
export type { Core, Launch } from './launch'
export type { TQue } from './queue'
export type { Register, Scalar } from './scalar-calls'
export {
  BLOCK_BYTES,
  cubeCores,
  FRACTAL,
  isCoupled,
  memoryBytes,
  REPEAT_BYTES,
  vectorCores,
  vectorSupports,
} from './target'
export type { EventName } from './sync-calls'
export type { VectorShape } from './vector-operand'

export const defineKernel = kernelDefiner('ascend', 'GM', compileLaunch)

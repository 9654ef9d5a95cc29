import { kernelDefiner } from '../common/define'
import { compileLaunch } from './launch'

export * from '../../program/kit'
export type { Core, MmaOptions } from './core'
export type { Launch } from './launch'
export { INDEXED_ADDRESSES, type CopyShape } from './memory-calls'
export { peCount, REGISTER_BYTES } from './target'
export { FORMATS, fp6At, mmaShape, type Format, type MmaShape, type Tile } from './tiles'

export const defineKernel = kernelDefiner('tilecore', 'GM', compileLaunch)

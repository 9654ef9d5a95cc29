// What every dialect offers to kernels, besides its own calls.
export { alignDown, alignUp, ceilDiv, clamp, seededRandom } from '../arithmetic'
export type { Chip } from '../chips/schema'
export { DTYPE_BYTES, isFloat, type Dtype } from './dtypes'
export { requires } from './kernel'
export { choice, int, real, toggle } from './params'
export type { GlobalMemory, Tensor } from './tensors'

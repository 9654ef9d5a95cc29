export * from '../../program/kit'
export { auto_schedule, cce_build_code, defineKernel, type Schedule } from './build'
export { cast_to, ceil, floor, round } from './compute/casts'
export { conv } from './compute/conv'
export {
  vabs,
  vadd,
  vadds,
  vand,
  vaxpy,
  vexp,
  vlog,
  vmadd,
  vmaddrelu,
  vmax,
  vmin,
  vmla,
  vmul,
  vmuls,
  vnot,
  vor,
  vrec,
  vrelu,
  vsub,
} from './compute/elementwise'
export { constant, materialize, placeholder } from './compute/inputs'
export * from './compute/reductions'
export * from './compute/shapes'
export type { TeTensor } from './graph'

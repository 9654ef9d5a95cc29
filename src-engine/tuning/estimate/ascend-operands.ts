import { cyclesPerStep } from '../../program/costs'
import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import type { Operand } from './operator'

export const OPERATOR_KERNELS = 'ascend/operators'

/** Types that the cores lack stand in as the nearest that they have. */
const STAND_INS: Record<string, string> = {
  bool: 'uint8',
  int64: 'int32',
  uint32: 'int32',
  uint16: 'int16',
  fp64: 'fp32',
}

/** The kernel's type for an operand. A chip with no BF16 would run the network in FP16. */
export function kernelType({ dtype }: Operand, chip: Chip): string {
  if (dtype === '') throw new InputError('The capture gives no data type for it.')
  if (dtype === 'bf16' && cyclesPerStep(chip, 'cube', 'Mmad', 'bf16') === undefined) return 'fp16'
  return Object.hasOwn(STAND_INS, dtype) ? STAND_INS[dtype] : dtype
}

/** An operand that the source leaves untyped has the type of `like`. */
export const typedAs = (operand: Operand, like: Operand): Operand =>
  operand.dtype === '' ? { ...operand, dtype: like.dtype } : operand

/** A pattern for these operator names, with or without the suffixes that versions of them carry. */
export const named = (names: string): RegExp =>
  new RegExp(`^(?:${names.trim().split(/\s+/).join('|')})(?:V\\d)?D?(?:AiCore)?$`, 'i')

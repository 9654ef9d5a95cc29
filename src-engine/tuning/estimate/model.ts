import type { Chip } from '../../chips/schema'
import type { ProfileRequest } from '../../profiling/profile'
import type { OpenRun } from '../../run/run'
import type { Operand, Operator } from './operator'

/** The kernel that stands for an operator. */
export interface Plan {
  /** Without a `chip`, it runs on the chip of the estimate. */
  request: ProfileRequest
  /** The operand behind each of the kernel's tensors, so that L2 can be followed. One updated in place is in both. */
  reads?: Record<string, Operand>
  writes?: Record<string, Operand>
  /** A plain copy. After an operator on a stored tensor, it is how a framework puts the result back. */
  mayCopyBack?: boolean
}

export interface PlanContext {
  chip: Chip
  /** Where the operator stands in a measured run, for facts such as a collective's size. Never read its times. */
  source?: { run: OpenRun; task: number }
}

/** A file in `models/<chip family>/` or `models/any/` exports a list of these. */
export interface OperatorModel {
  /** Tested against the operator's type. */
  types: RegExp
  /** Undefined, or an InputError with the reason, for a case that it does not cover. */
  plan(operator: Operator, context: PlanContext): Plan | undefined
}

const files = Object.entries(
  import.meta.glob<OperatorModel[]>('./models/*/*.ts', { eager: true, import: 'default' }),
)

export function modelsOf({ family }: Chip): OperatorModel[] {
  return files
    .filter(([path]) => [family, 'any'].includes(path.split('/')[2]))
    .flatMap(([, models]) => models)
}

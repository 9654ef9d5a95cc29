import { ATOMICS } from './atomics'
import { BIT_OPERATIONS } from './bitwise'
import { SCALAR_CONVERSIONS, VECTOR_CONVERSIONS } from './conversions'
import { CopyCalls } from './copy-calls'
import type { CoreBase } from './core-base'
import { ELEMENTWISE } from './elementwise'
import { MATRIX } from './matrix'
import { REARRANGING } from './rearranging'
import { scalar } from './scalar'

type Methods<Prefix extends string, Table> = {
  [Name in keyof Table & string as `${Prefix}${Name}`]: Table[Name] extends (
    k: CoreBase,
    ...args: infer Args
  ) => void
    ? (...args: Args) => void
    : never
}

const VECTOR = {
  ...ELEMENTWISE,
  ...BIT_OPERATIONS,
  ...ATOMICS,
  ...REARRANGING,
  ...MATRIX,
  ...VECTOR_CONVERSIONS,
}

/** One core, as a kernel sees it. */
export type Core = CopyCalls &
  Methods<'__bang_', typeof VECTOR> &
  Methods<'__', typeof SCALAR_CONVERSIONS> &
  Methods<'', { scalar: typeof scalar }>

class WithBuiltins extends CopyCalls {}

for (const [prefix, table] of Object.entries({ __bang_: VECTOR, __: SCALAR_CONVERSIONS, '': { scalar } })) {
  for (const [name, builtin] of Object.entries<(k: CoreBase, ...args: never[]) => void>(table)) {
    Object.defineProperty(WithBuiltins.prototype, prefix + name, {
      value(this: CoreBase, ...args: never[]) {
        builtin(this, ...args)
      },
    })
  }
}

export const newCore = (...args: ConstructorParameters<typeof CopyCalls>): Core =>
  new WithBuiltins(...args) as Core

import type { ChipWithMember } from '../../chips/resolve'
import { InputError } from '../../errors'
import { resolveSetting, type Kernel } from '../../program/kernel'
import { paramsAsJson, type Params } from '../../program/params'
import type { Program } from '../../program/program'

/** Compiles kernels for the ranks' chip. Equal launches share one program, which is simulated once. */
export class Launchables {
  private readonly programs = new Map<Kernel, Map<string, Program>>()

  constructor(private readonly topology: ChipWithMember) {}

  compile(kernel: Kernel, variant: string | undefined, params: Params = {}): Program {
    const { id, member } = this.topology
    if (typeof kernel?.compile !== 'function')
      throw new InputError("launch takes a kernel, as in: import kernel from './its-file'.")
    if (!member) throw new InputError(`${id} names no member chip, so it cannot launch kernels.`)
    if (!this.programs.has(kernel)) this.programs.set(kernel, new Map())
    const known = this.programs.get(kernel)!
    const key = JSON.stringify([variant, paramsAsJson(params)])
    if (!known.has(key)) known.set(key, kernel.compile(resolveSetting(kernel, member, variant, params)))
    return known.get(key)!
  }
}

import type { Chip } from '../chips/schema'
import { InputError, unknownName } from '../errors'
import { parseParam, type Param, type Params } from './params'
import type { Program } from './program'

export type ParamSpecs = Record<string, Param>
export type ValuesOf<Specs extends ParamSpecs> = {
  [Name in keyof Specs]: Specs[Name] extends Param<infer T> ? T : never
}

/** What every dialect's `defineKernel` takes, besides its own `build`. */
export interface KernelHeader<Specs extends ParamSpecs = ParamSpecs, Variant extends string = string> {
  description?: string
  /** The chips it is written for. The first is its default. Left out, any chip of the dialect's family will do. */
  chips?: string[]
  params?: Specs
  /** Each variant's name, and what sets it apart. */
  variants?: Record<Variant, string>
  /** The first variant, unless it is named here. */
  defaultVariant?: NoInfer<Variant>
  /** A small shape for --check. */
  checkParams?: Partial<ValuesOf<NoInfer<Specs>>>
}

export interface KernelSetting<Specs extends ParamSpecs = ParamSpecs, Variant extends string = string> {
  chip: Chip
  variant: Variant
  params: ValuesOf<Specs>
}

/** The default export of a kernel file. */
export interface Kernel {
  /** The family of chips that it runs on. */
  family: string
  description: string
  chips: string[]
  params: ParamSpecs
  variants: Record<string, string>
  defaultVariant: string
  checkParams: Params
  compile(setting: KernelSetting): Program
}

/** For dialects: the part of `defineKernel` that they all share. */
export function makeKernel<Specs extends ParamSpecs, Variant extends string>(
  family: string,
  header: KernelHeader<Specs, Variant>,
  compile: (setting: KernelSetting<Specs, Variant>) => Program,
): Kernel {
  const variants: Record<string, string> = header.variants ?? { default: '' }
  for (const [name, param] of Object.entries(header.params ?? {})) {
    if (typeof param?.type !== 'string')
      throw new InputError(`Declare parameter ${name} with int(), real(), choice() or toggle().`)
  }
  return {
    family,
    description: header.description ?? '',
    chips: header.chips ?? [],
    params: header.params ?? {},
    variants,
    defaultVariant: header.defaultVariant ?? Object.keys(variants)[0],
    checkParams: (header.checkParams ?? {}) as Params,
    compile: compile as Kernel['compile'],
  }
}

/** Checks the user's choices and fills in the defaults. */
export function resolveSetting(
  kernel: Kernel,
  chip: Chip,
  variant = kernel.defaultVariant,
  given: Params = {},
): KernelSetting {
  if (chip.family !== kernel.family) {
    throw new InputError(
      `This kernel is written for the ${kernel.family} family, and ${chip.id} belongs to ${chip.family}.`,
    )
  }
  if (!Object.hasOwn(kernel.variants, variant))
    throw unknownName('variant', variant, Object.keys(kernel.variants))
  for (const name of Object.keys(given)) {
    if (!Object.hasOwn(kernel.params, name)) throw unknownName('parameter', name, Object.keys(kernel.params))
  }
  const params: Params = {}
  for (const [name, param] of Object.entries(kernel.params)) {
    const value =
      given[name] ??
      (typeof param.default === 'function' ? param.default({ chip, variant, params }) : param.default)
    params[name] = parseParam(name, param, value)
  }
  return { chip, variant, params }
}

/** For kernels: refuses a combination of parameters, with the reason. */
export function requires(condition: boolean, reason: string): asserts condition {
  if (!condition) throw new InputError(reason)
}

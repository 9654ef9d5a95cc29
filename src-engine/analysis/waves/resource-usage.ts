import { InputError } from '../../errors'

/** One kernel, as a compiler reports it under `--resource-usage`. */
export interface CompiledKernel {
  name: string
  registers: number
  scalarRegisters?: number
  sharedBytes: number
  privateBytes: number
}

/** A report may be wrapped or joined anywhere, so its facts are read in order, whatever the lines. */
const FACT = new RegExp(
  [
    String.raw`Function\s+properties\s+for\s+(?<name>[^\s:]+)`,
    String.raw`(?<![\d.-])(?<privateBytes>\d{1,15})\s+bytes\s+stack\s+frame`,
    String.raw`Used\s+(?<registers>\d{1,15})\s+(?:MT?)?registers`,
    String.raw`(?<![\d.-])(?<scalarRegisters>\d{1,15})\s+ST?registers`,
    String.raw`(?<![\d.-])(?<sharedBytes>\d{1,15})\s+bytes\s+(?:shared\s+mem|smem)`,
  ].join('|'),
  'gi',
)

/** Reads the reports of mxcc and of ptxas. */
export function parseResourceUsage(text: string): CompiledKernel[] {
  const kernels: CompiledKernel[] = []
  let heading: Partial<CompiledKernel> = {}
  for (const { groups } of text.matchAll(FACT)) {
    const { name, privateBytes, registers, scalarRegisters, sharedBytes } = groups!
    const last = kernels.at(-1)
    if (name) heading = { name }
    else if (privateBytes) heading.privateBytes = Number(privateBytes)
    else if (registers) {
      const defaults = { name: `kernel ${kernels.length + 1}`, sharedBytes: 0, privateBytes: 0 }
      kernels.push({ ...defaults, ...heading, registers: Math.max(1, Number(registers)) })
      heading = {}
    } else if (last && scalarRegisters) last.scalarRegisters = Number(scalarRegisters)
    else if (last) last.sharedBytes = Number(sharedBytes)
  }
  if (kernels.length === 0) {
    throw new InputError(
      'This is no output of --resource-usage: it has no line like "Used 152 MRegisters, 20 SRegisters, 8192 bytes shared mem".',
    )
  }
  return kernels
}

import { transform } from 'sucrase'
import { InputError, messageOf } from '../errors'
import { instrument, RUNTIME_NAME } from '../program/instrument'
import type { Kernel } from '../program/kernel'
import { asKernelFault, kernelRuntime } from '../program/kernel-runtime'
import { SITE_LINE_BITS, type SourceFile } from '../run/steps'
import { locateFault, scriptName } from './locate-fault'

const dialectModules = import.meta.glob<object>('./*/index.ts', { eager: true })
const dialects = new Map(
  Object.entries(dialectModules).map(([path, module]) => [`pipescope/${path.split('/')[1]}`, module]),
)

/** Finds the file that a relative import names, or throws an InputError. */
export type ImportReader = (specifier: string, from: SourceFile) => SourceFile

export interface LoadedKernel {
  kernel: Kernel
  /** The kernel's file first. Sites count in this order. */
  sources: SourceFile[]
  /** Runs anything that calls into the kernel, and gives its faults their file and line. */
  guard<T>(work: () => T): T
}

function toJavaScript({ path, text }: SourceFile, fileIndex: number): string {
  try {
    const { code } = transform(text, { transforms: ['typescript', 'imports'], disableESTransforms: true })
    return instrument(code, fileIndex << SITE_LINE_BITS)
  } catch (error) {
    const line = (error as { loc?: { line: number } }).loc?.line ?? 1
    throw new InputError(`Syntax error: ${messageOf(error).replace(/ \(\d+:\d+\)$/, '')}`, {
      file: path,
      line,
    })
  }
}

/** Runs a kernel file. It is a program with the user's rights, so load only what the user chose to run. */
export function loadKernel(entry: SourceFile, readImport: ImportReader): LoadedKernel {
  const sources: SourceFile[] = []
  const modules = new Map<string, Record<string, unknown>>()

  function evaluate(file: SourceFile): Record<string, unknown> {
    const known = modules.get(file.path)
    if (known) return known
    const exports = {}
    modules.set(file.path, exports)
    const fileIndex = sources.push(file) - 1
    const require = (specifier: string): object => {
      if (specifier.startsWith('.')) return evaluate(readImport(specifier, file))
      const dialect = dialects.get(specifier)
      if (dialect) return dialect
      throw new InputError(
        `Cannot import "${specifier}". A kernel imports its own files and these: ${[...dialects.keys()].join(', ')}.`,
      )
    }
    // The wrapper shares line 1 with the code, so stack traces give true lines.
    const script = `(function (require, exports, ${RUNTIME_NAME}) {${toJavaScript(file, fileIndex)}\n})\n//# sourceURL=${scriptName(fileIndex)}`
    ;(0, eval)(script)(require, exports, kernelRuntime)
    return exports
  }

  function guard<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      throw locateFault(error, sources)
    }
  }

  function asKernelCode<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      throw asKernelFault(error)
    }
  }

  const kernel = guard(() => asKernelCode(() => evaluate(entry).default)) as Kernel | undefined
  if (typeof kernel?.compile !== 'function')
    throw new InputError(`${entry.path} must end with "export default defineKernel({ ... })".`)
  return {
    kernel: { ...kernel, compile: (setting) => asKernelCode(() => kernel.compile(setting)) },
    sources,
    guard,
  }
}

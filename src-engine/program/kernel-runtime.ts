import { InputError, messageOf } from '../errors'

type Steps = Generator<void, unknown, void>
type StepFunction = (this: unknown, ...args: unknown[]) => Steps

/**
 * What instrumented kernel code talks to (see instrument.ts). It tracks the source line of the current call,
 * and lets a kernel pause in the middle of a loop so that its instructions can be streamed.
 */
class KernelRuntime {
  site = 0
  /** Enough instructions are waiting, so loops should pause. */
  full = false
  /** Returned in place of a result: the caller is to run `pendingSteps` itself. */
  readonly PENDING = Symbol('pending')
  pendingSteps: Steps | undefined = undefined
  private callee: unknown = undefined

  /** Wraps the last argument of a call, so that it runs after any calls among the arguments. */
  at<T>(site: number, lastArgument: T): T {
    this.site = site
    return lastArgument
  }

  /** Like `at`, for a caller that can pause along with `callee`. */
  enter<T>(site: number, callee: unknown, lastArgument: T): T {
    this.site = site
    this.callee = callee
    return lastArgument
  }

  /** Hands the steps to a caller that can pause. For any other, such as `Array.map`, runs them to their end. */
  start(callee: unknown, steps: Steps): unknown {
    if (this.callee === callee) {
      this.callee = undefined
      this.pendingSteps = steps
      return this.PENDING
    }
    let step = steps.next()
    while (!step.done) step = steps.next()
    return step.value
  }

  pausable(steps: StepFunction): (...args: unknown[]) => unknown {
    return function callee(this: unknown, ...args: unknown[]): unknown {
      return kernelRuntime.start(callee, steps.apply(this, args))
    }
  }
}

export const kernelRuntime = new KernelRuntime()

/** Calls a kernel's function, pausing wherever it does. A function that was not instrumented runs straight through. */
export function* stepsOf<Args extends unknown[]>(
  body: (...args: Args) => unknown,
  ...args: Args
): Generator<void, void, void> {
  const result = body(...kernelRuntime.enter(kernelRuntime.site, body, args))
  if (result === kernelRuntime.PENDING) yield* kernelRuntime.pendingSteps!
  else if (result instanceof Promise) throw new InputError('A kernel function cannot be async.')
}

/** A fault at a line of the kernel. The loader's `locate` turns the site into a file and a line. */
export class KernelFault extends Error {
  constructor(
    message: string,
    readonly site: number,
    options?: ErrorOptions,
  ) {
    super(message, options)
  }
}

/** For an error that came out of a kernel's code. */
export function asKernelFault(error: unknown): Error {
  if (error instanceof KernelFault || (error instanceof InputError && error.place)) return error
  const message = error instanceof InputError ? error.message : `The kernel threw: ${messageOf(error)}`
  return new KernelFault(message, kernelRuntime.site, { cause: error })
}

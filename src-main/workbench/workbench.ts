import { InputError } from '@engine/errors'
import { parseFields } from '@engine/fields'
import { JobPool } from '../jobs/pool'
import { Store } from '../store/store'
import type { Call, Caller } from './api'
import { failureOf } from './failures'
import type { CallOptions, Outcome } from './protocol'

const callGroups = import.meta.glob<Record<string, Call>>('./calls/*.ts', { eager: true, import: 'calls' })
const calls = new Map(Object.values(callGroups).flatMap((group) => Object.entries(group)))

/** The one API. The window, the server and the command line are thin doors into it. */
export class Workbench {
  private readonly jobs: JobPool
  private openStore: Store | undefined

  constructor(private readonly storeFile: string) {
    this.jobs = new JobPool(storeFile)
  }

  /** Opened on first use, so that a call which needs no store creates none. */
  get store(): Store {
    return (this.openStore ??= new Store(this.storeFile))
  }

  readonly call = (async (method: string, input: unknown, options: CallOptions = {}) => {
    const found = calls.get(method)
    if (!found) throw new InputError(`Unknown call "${method}".`)
    const getStore = (): Store => this.store
    return found.handle(parseFields(found.input, input, `Bad input to ${method}`), {
      ...options,
      jobs: this.jobs,
      get store() {
        return getStore()
      },
    })
  }) as Caller

  /** For transports: takes untrusted values and never throws. */
  async answer(method: string, input: unknown, options: CallOptions): Promise<Outcome> {
    try {
      return { value: (await this.call(method as never, input as never, options)) ?? null }
    } catch (error) {
      const { stack, ...failure } = failureOf(error)
      if (stack) console.error(stack)
      return { failure }
    }
  }

  async close(): Promise<void> {
    await this.jobs.close()
    this.openStore?.close()
  }
}

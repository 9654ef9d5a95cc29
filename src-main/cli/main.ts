import { Command, CommanderError } from 'commander'
import { resolve } from 'node:path'
import { version } from '../../package.json'
import { defaultStoreFile } from '../locations'
import { failureOf } from '../workbench/failures'
import type { Progress } from '../workbench/protocol'
import { Workbench } from '../workbench/workbench'
import type { CommandGroup, Session } from './command'
import { endWithLauncher } from './launcher'
import { printable } from './text'

const ExitCode = { done: 0, gateFailed: 1, badInput: 2, internal: 70, cancelled: 130 } as const
const CLEAR_LINE = '\r\x1b[K'
const commandGroups = import.meta.glob<CommandGroup>('./commands/*.ts', { eager: true, import: 'default' })

function showProgress({ stage, fraction }: Progress): void {
  const percent = fraction === undefined ? '' : ` ${Math.round(fraction * 100)}%`
  if (process.stderr.isTTY) process.stderr.write(`${CLEAR_LINE}${printable(stage)}${percent}`)
}

function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE)
}

export async function main(args: string[]): Promise<number> {
  const program = new Command('pipescope')
    .description('Profile, simulate and predict kernels for AI accelerators.')
    .version(version)
    .option('--store <file>', "the store of runs (default: the app's own)")
    .option('--json', 'print JSON instead of tables')
    .configureHelp({ showGlobalOptions: true })
    .exitOverride()
  const options = (): { store?: string; json?: boolean } => program.opts()
  const interruption = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => interruption.abort())
  endWithLauncher()
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early.
    if (error.code !== 'EPIPE') throw error
  })

  let workbench: Workbench | undefined
  let exitCode: number = ExitCode.done
  const session: Session = {
    get workbench() {
      return (workbench ??= new Workbench(resolve(options().store ?? defaultStoreFile())))
    },
    signal: interruption.signal,
    call: (method, input) =>
      session.workbench
        .call(method, input, { signal: interruption.signal, onProgress: showProgress })
        .finally(clearProgress),
    print: (data, forPeople) =>
      console.log(options().json ? JSON.stringify(data, null, 2) : printable(forPeople())),
    warn: (message) => console.error(`warning: ${printable(message)}`),
    fail(reason) {
      console.error(`pipescope: ${printable(reason)}`)
      exitCode = ExitCode.gateFailed
    },
  }
  for (const addCommands of Object.values(commandGroups)) addCommands(program, session)

  try {
    await program.parseAsync(args, { from: 'user' })
    return exitCode
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.done : ExitCode.badInput
    const { kind, message, stack } = failureOf(error)
    console.error(`pipescope: ${printable(stack ?? message)}`)
    return { input: ExitCode.badInput, cancelled: ExitCode.cancelled, internal: ExitCode.internal }[kind]
  } finally {
    await workbench?.close()
  }
}

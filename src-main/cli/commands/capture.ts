import { Option } from 'commander'
import { randomUUID } from 'node:crypto'
import { resolve } from 'node:path'
import { InputError, unknownName } from '@engine/errors'
import type { CaptureResult } from '../../capture/capture'
import { CAPTURE_MODES, type CaptureTarget } from '../../capture/request'
import type { InputOf } from '../../workbench/api'
import { parseNumber, type CommandGroup, type Session } from '../command'
import { describeRun } from '../run-text'
import { printable, sections, table } from '../text'

type Request = InputOf<'capture'>

interface CaptureFlags
  extends
    CaptureTarget,
    Pick<Request, 'mode' | 'metrics' | 'kernelName' | 'launchCount' | 'socVersion' | 'name'> {
  target?: string
  saveTarget?: string
  flag?: string[]
  dryRun?: boolean
}

/** A saved target, with what the flags change. */
async function targetOf(session: Session, flags: CaptureFlags): Promise<CaptureTarget> {
  const targets = await session.call('listTargets', {})
  const saved = targets.find(({ name }) => name === flags.target)?.target
  if (flags.target && !saved)
    throw unknownName(
      'target',
      flags.target,
      targets.map(({ name }) => name),
    )
  const { host, sshConfig, setup, folder, outputRoot } = flags
  const given = Object.entries({
    host,
    sshConfig: sshConfig && resolve(sshConfig),
    setup,
    folder,
    outputRoot,
  })
  return { ...saved, ...Object.fromEntries(given.filter(([, value]) => value !== undefined)) }
}

function runWithLog({ workbench, signal }: Session, request: Request): Promise<CaptureResult> {
  signal.throwIfAborted()
  signal.addEventListener('abort', () => void workbench.call('stopCapture', { id: request.id }))
  return workbench.call('capture', request, {
    onProgress: ({ logLine }) => logLine !== undefined && console.error(printable(logLine)),
  })
}

const addCapture: CommandGroup = (program, session) => {
  program
    .command('capture <program> [args...]')
    .usage('[options] -- <program> [args...]')
    .description('profile a real program with msprof, here or over ssh, and import the output')
    .addOption(
      new Option('--mode <mode>', 'msprof, msprof op, or msprof op simulator').choices(CAPTURE_MODES),
    )
    .option('--host <host>', 'a host of your SSH config, or user@host (default: this machine)')
    .option('--ssh-config <file>', 'another SSH config than your own')
    .option('--setup <script>', "a script there to source first, such as CANN's set_env.sh")
    .option('--folder <folder>', 'where the program runs')
    .option('--output-root <folder>', 'where the output folder is made')
    .option('--target <name>', 'take the five options above from a saved target')
    .option('--save-target <name>', 'save them as a target')
    .option('--metrics <list>', "msprof's --aic-metrics")
    .option('--kernel-name <prefix>', 'op, simulator: which kernels')
    .option('--launch-count <number>', 'op, simulator: how many launches', parseNumber)
    .option('--soc-version <name>', 'simulator: the chip, such as Ascend910B1')
    .option(
      '--flag <--name=value>',
      'any other flag of msprof; repeatable',
      (flag, earlier: string[] = []) => [...earlier, flag],
    )
    .option('--name <name>', 'what the library calls the run')
    .option('--dry-run', 'print the command and run nothing')
    .action(async (profiled: string, args: string[], flags: CaptureFlags) => {
      const target = await targetOf(session, flags)
      const request = { ...flags, id: randomUUID(), target, program: profiled, args, flags: flags.flag }
      const { command } = await session.call('previewCapture', request)
      if (flags.saveTarget) await session.call('saveTarget', { name: flags.saveTarget, target })
      if (flags.dryRun) return session.print({ command }, () => command)
      console.error(printable(command))
      const result = await runWithLog(session, request)
      const kept = result.output && `The output is kept in ${result.output}.`
      session.print(result, () => sections(...result.runs.map(describeRun), kept))
      session.signal.throwIfAborted()
      if (result.outcome !== 'done') throw new InputError(result.message)
    })

  program
    .command('targets')
    .description('list the saved targets of captures')
    .option('--forget <name>', 'remove one')
    .action(async ({ forget }: { forget?: string }) => {
      const targets = await (forget
        ? session.call('forgetTarget', { name: forget })
        : session.call('listTargets', {}))
      const rows = targets.map(({ name, target }) => [
        name,
        target.host ?? 'this machine',
        target.setup,
        target.folder,
      ])
      session.print(targets, () =>
        rows.length > 0
          ? table(['target', 'host', 'set-up', 'folder'], rows)
          : 'No targets yet. Save one with "pipescope capture --save-target".',
      )
    })
}

export default addCapture

import { dirname, join, posix } from 'node:path'
import { InputError } from '@engine/errors'
import { quote, quotePath } from './quote'
import type { CaptureRequest, CaptureTarget } from './request'

/** `msprof op` refuses a folder whose parent others can write to, which rules out /tmp. */
const REMOTE_OUTPUT_ROOT = '~/.pipescope/captures'
const SUBCOMMANDS = { msprof: [], op: ['op'], simulator: ['op', 'simulator'] }
const SSH_OPTIONS = ['BatchMode=yes', 'ConnectTimeout=20', 'ServerAliveInterval=15']

export interface CapturePlan {
  /** Starts a bash that reads from its input. Nothing of the user's passes through a login shell. */
  shell: string[]
  /** The lines that this bash runs. */
  enter?: string
  setup?: string
  command: string
  /** On the machine that runs the program. */
  outputFolder: string
  /** Where a server's output is fetched to. */
  archive: string
}

function shellOn({ host, sshConfig }: CaptureTarget): string[] {
  const bash = ['bash', '-s']
  if (!host) return bash
  const options = SSH_OPTIONS.flatMap((option) => ['-o', option])
  return ['ssh', ...(sshConfig ? ['-F', sshConfig] : []), '-T', ...options, '--', host, ...bash]
}

function flagsOf({ mode, metrics, kernelName, launchCount, socVersion, flags }: CaptureRequest): string[] {
  if (mode === 'msprof' && (kernelName ?? launchCount) !== undefined)
    throw new InputError('A kernel name and a launch count are for the modes "op" and "simulator".')
  if (mode !== 'simulator' && socVersion) throw new InputError('A SoC version is for the mode "simulator".')
  const named = {
    'soc-version': socVersion,
    'aic-metrics': metrics,
    'kernel-name': kernelName,
    'launch-count': launchCount,
  }
  return [
    ...Object.entries(named).flatMap(([flag, value]) => (value === undefined ? [] : `--${flag}=${value}`)),
    ...flags,
  ]
}

export function planCapture(request: CaptureRequest, storeFile: string): CapturePlan {
  const { id, target, mode, program, args } = request
  const besideStore = join(dirname(storeFile), 'captures')
  const outputFolder = posix.join(target.outputRoot ?? (target.host ? REMOTE_OUTPUT_ROOT : besideStore), id)
  const words = [
    `--output=${quotePath(outputFolder)}`,
    ...flagsOf(request).map(quote),
    quotePath(program),
    ...args.map(quote),
  ]
  return {
    shell: shellOn(target),
    enter: target.folder && `cd -- ${quotePath(target.folder)}`,
    setup: target.setup && `source -- ${quotePath(target.setup)}`,
    command: ['msprof', ...SUBCOMMANDS[mode], ...words].join(' '),
    outputFolder,
    archive: join(besideStore, `${id}.tar.gz`),
  }
}

/** For the user to read first. */
export function planText({ shell, enter, setup, command }: CapturePlan): string {
  return [`# in ${shell.map(quote).join(' ')}`, enter, setup, command].filter(Boolean).join('\n')
}

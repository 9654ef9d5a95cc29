import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { Workbench } from '@main/workbench/workbench'
import { CLI, commandLine } from '../support/cli'
import { standInMsprof } from '../support/msprof'
import { scratchFile, scratchStore } from '../support/scratch'
import { sshdPath, startSshd } from '../support/sshd'

const workbench = new Workbench(scratchStore())
const { folder, setup } = standInMsprof()
afterAll(() => workbench.close())

const AWKWARD = [
  'two words',
  `it's "quoted"`,
  '$(touch hit)',
  '`touch hit`; touch hit',
  '*',
  '~',
  '',
  'a\nb\\',
  '矩阵',
  '--json',
]
const WAITING = { program: 'sh', args: ['-c', 'echo pid $$; exec sleep 100'] }

const hasEnded = (pid: number) =>
  /^Z?$/.test(spawnSync('ps', ['-o', 'state=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim())
const expectEnded = (pid: number) => expect.poll(() => hasEnded(pid), { timeout: 60_000 }).toBe(true)

function start(target: object, given: any) {
  const request = { id: randomUUID(), ...given, target: { setup, folder, ...target, ...given.target } }
  const log: string[] = []
  const pid = Promise.withResolvers<number>()
  const result = workbench.call('capture', request, {
    onProgress({ logLine }) {
      if (logLine !== undefined) log.push(logLine)
      if (logLine?.startsWith('pid ')) pid.resolve(Number(logLine.slice(4)))
    },
  })
  return { request, log, result, pid: pid.promise }
}

function anywhere(target: () => object) {
  test('runs the command that it showed, with every argument intact, and imports the output', async () => {
    const given = {
      mode: 'simulator',
      socVersion: 'Ascend910B1',
      kernelName: 'add|abs',
      name: 'mine',
      program: 'printf',
      args: ['done %.0s', ...AWKWARD],
    }
    const { request, log, result } = start(target(), given)
    expect(await result).toMatchObject({
      ...(await workbench.call('previewCapture', request)),
      outcome: 'done',
      runs: [{ name: 'mine', tasks: 3 }],
    })
    expect(readFileSync(join(folder, 'arguments'), 'utf8').split('\0').slice(0, -1)).toEqual([
      'op',
      'simulator',
      expect.stringMatching(`^--output=/.*/captures/${request.id}$`),
      '--soc-version=Ascend910B1',
      '--kernel-name=add|abs',
      'printf',
      ...given.args,
    ])
    expect(existsSync(join(folder, 'hit'))).toBe(false)
    expect(log.slice(-2)).toEqual(['[INFO] Start profiling', 'done '.repeat(AWKWARD.length)])
  })

  test.each([
    ['no-msprof', { target: { setup: scratchFile('empty.sh', 'PATH=/nowhere') } }, 'msprof was not found', 0],
    ['setup-failed', { target: { setup: '/no/such.sh' } }, '/no/such.sh is missing', 0],
    ['setup-failed', { target: { folder: '/no/such' } }, '/no/such cannot be entered', 0],
    ['program-failed', { program: 'sh', args: ['-c', 'exit 255'] }, 'exit code 255', 1],
    [
      'program-failed',
      { program: 'echo', args: ['[WARNING] An exception has occurred in process App'] },
      'msprof says',
      1,
    ],
    [
      'no-output',
      {
        program: 'sh',
        args: ['-c', `rm -r "$(tr '\\0' '\\n' < arguments | sed -n '1s/^--output=//p')/PROF_000001"`],
      },
      'nothing was imported',
      0,
    ],
  ])('tells %s apart, and keeps what exists (%#)', async (outcome, given, message, runs) => {
    const result = await start(target(), { program: 'true', ...given }).result
    expect([result.outcome, result.message, result.runs.length]).toEqual([
      outcome,
      expect.stringContaining(message),
      runs,
    ])
    for (const { warnings } of result.runs) expect(warnings.join()).toContain(message)
  })

  test('a cancel ends the program, and keeps what exists', async () => {
    const { request, result, pid } = start(target(), WAITING)
    expect(hasEnded(await pid)).toBe(false)
    await workbench.call('stopCapture', { id: request.id })
    expect(await result).toMatchObject({ outcome: 'cancelled', runs: [{ tasks: 3 }] })
    await expectEnded(await pid)
  })
}

describe('a capture on this machine', () => {
  anywhere(() => ({}))

  test('takes no password, and no host that ssh would read as an option', async () => {
    for (const target of [{ host: 'me:secret@npu' }, { host: '-V' }, { host: 'npu', password: 'secret' }])
      await expect(workbench.call('saveTarget', { name: 'lab', target })).rejects.toThrow('Bad input')
    expect(await workbench.call('listTargets', {})).toEqual([])
  })

  test.each([
    ['SIGINT', 130, 1],
    ['SIGKILL', null, 0],
  ] as const)(
    'on the command line, uses a saved target and leaves no program behind after %s',
    async (signal, code, runs) => {
      const cli = commandLine()
      const shown = cli.run(
        'capture',
        '--setup',
        setup,
        '--save-target',
        'lab',
        '--dry-run',
        '--mode',
        'op',
        './main',
      )
      expect(shown.stdout).toMatch(/^source .*\nmsprof op --output=\S+ \.\/main$/m)
      const child = spawn(process.execPath, [
        CLI,
        '--store',
        cli.store,
        'capture',
        '--target',
        'lab',
        '--',
        WAITING.program,
        ...WAITING.args,
      ])
      let log = ''
      while (!/^pid \d+\n/m.test(log)) log += (await once(child.stderr, 'data'))[0]
      child.kill(signal)
      expect([(await once(child, 'exit'))[0], cli.json('runs').length]).toEqual([code, runs])
      await expectEnded(Number(/^pid (\d+)/m.exec(log)[1]))
    },
  )
})

if (!sshdPath) console.warn('Skipped, because there is no sshd: a capture over ssh')
describe.skipIf(!sshdPath)('a capture over ssh', () => {
  let sshd: Awaited<ReturnType<typeof startSshd>>
  beforeAll(async () => {
    sshd = await startSshd()
    scratchFile('.bashrc', 'echo Welcome to the server\n', sshd.home)
  })
  afterAll(() => sshd?.stop())

  anywhere(() => sshd.target)

  test('says so when the server refuses the login', async () => {
    const { outcome, message } = await start({ ...sshd.target, host: 'stranger' }, { program: 'true' }).result
    expect([outcome, message]).toEqual(['unreachable', expect.stringContaining('Permission denied')])
  })

  test('a dropped connection ends even a stubborn program, and its output is fetched', async () => {
    const { request, result, pid } = start(sshd.target, {
      program: 'sh',
      args: ['-c', `trap '' INT; ${WAITING.args[1]}`],
    })
    const parentOf = (child: number) => Number(execFileSync('ps', ['-o', 'ppid=', '-p', String(child)]))
    const ancestors = [await pid]
    while (parentOf(ancestors.at(-1)) !== sshd.pid) ancestors.push(parentOf(ancestors.at(-1)))
    const isSshd = (one: number) => execFileSync('ps', ['-o', 'comm=', '-p', String(one)]).includes('sshd')
    process.kill(ancestors.find(isSshd), 'SIGKILL')
    expect(await result).toMatchObject({
      outcome: 'connection-lost',
      output: `npu:~/.pipescope/captures/${request.id}`,
      runs: [{ tasks: 3 }],
    })
    await expectEnded(await pid)
  })
})

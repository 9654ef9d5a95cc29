import { addAbortListener } from 'node:events'
import { createInterface } from 'node:readline'
import { stripVTControlCharacters } from 'node:util'
import type { CapturePlan } from './plan'
import type { CaptureTarget } from './request'
import { captureScript, GRACE_SECONDS, type Stage } from './scripts'
import { newMark, startShell } from './shell'

const MAX_LINE_LETTERS = 4000
const STOP_TIMEOUT_MS = (GRACE_SECONDS + 10) * 1000
/** msprof can exit with 0 after the program failed, and say so only in its log. */
const PROGRAM_FAILURE = /An exception has occurred in process App.*/

export interface Ending {
  /** The last that was reached. Absent if bash never started. */
  stage?: Stage
  /** Absent if the shell was lost first. */
  status?: number
  reportedFailure?: string
  lastLine: string
}

export async function runProfiler(
  plan: CapturePlan,
  target: CaptureTarget,
  stop: AbortSignal,
  onLine: (line: string) => void,
): Promise<Ending> {
  const mark = newMark()
  const { child, closed } = await startShell(plan.shell, captureScript(plan, target, mark))
  const ending: Ending = { lastLine: '' }

  /** Does not wait for the pipes to close, which a daemon of the program's may hold for ever. */
  function hangUp(): void {
    child.kill()
    for (const pipe of [child.stdin, child.stdout, child.stderr]) pipe.destroy()
  }

  function read(line: string): void {
    const [printed, report] = line.split(mark) as [string, string?]
    if (printed || report === undefined) {
      const text = stripVTControlCharacters(printed.slice(0, MAX_LINE_LETTERS))
      ending.lastLine = text.trim() || ending.lastLine
      ending.reportedFailure ??= PROGRAM_FAILURE.exec(text)?.[0]
      onLine(text)
    }
    if (report === undefined) return
    if (!/^\d+$/.test(report)) return void (ending.stage = report as Stage)
    ending.status = Number(report)
    hangUp()
  }

  for (const input of [child.stdout, child.stderr])
    createInterface({ input, crlfDelay: Infinity }).on('line', read)
  let timer: NodeJS.Timeout | undefined
  const listener = addAbortListener(stop, () => {
    child.stdin.end()
    timer = setTimeout(hangUp, ending.stage ? STOP_TIMEOUT_MS : 0)
  })
  await closed
  listener[Symbol.dispose]()
  clearTimeout(timer)
  return ending
}

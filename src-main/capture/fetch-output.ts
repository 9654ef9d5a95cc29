import { createWriteStream } from 'node:fs'
import { mkdir } from 'node:fs/promises'
import { dirname } from 'node:path'
import { text } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { bytesText } from '@engine/analysis/wording'
import { InputError, messageOf } from '@engine/errors'
import type { CallOptions } from '../workbench/protocol'
import type { CapturePlan } from './plan'
import { fetchScript } from './scripts'
import { newMark, startShell } from './shell'

const PROGRESS_STEP_BYTES = 4 << 20

/** Copies a server's output folder into `plan.archive`. */
export async function fetchOutput(plan: CapturePlan, { signal, onProgress }: CallOptions): Promise<void> {
  const mark = newMark()
  await mkdir(dirname(plan.archive), { recursive: true })
  const { child, closed } = await startShell(plan.shell, fetchScript(plan, mark))
  child.stdin.end()
  const complaint = text(child.stderr)
  let bytes = 0

  async function* afterMark(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let before: Buffer | undefined = Buffer.alloc(0)
    for await (let chunk of chunks) {
      if (before) {
        before = Buffer.concat([before.subarray(-mark.length), chunk])
        if (!before.includes(mark)) continue
        chunk = before.subarray(before.indexOf(mark) + mark.length)
        before = undefined
      }
      if ((bytes % PROGRESS_STEP_BYTES) + chunk.length >= PROGRESS_STEP_BYTES)
        onProgress?.({ stage: `Fetching the output: ${bytesText(bytes)}` })
      bytes += chunk.length
      yield chunk
    }
  }

  try {
    await pipeline(child.stdout, afterMark, createWriteStream(plan.archive), { signal })
  } catch (error) {
    child.kill()
    throw new InputError(`The output was not fetched: ${messageOf(error)}.`)
  }
  if ((await closed) !== 0)
    throw new InputError(
      `The output was not fetched: ${(await complaint).trim().split('\n').at(-1) || 'the connection was lost.'}`,
    )
  if (bytes === 0) throw new InputError('msprof wrote nothing.')
}

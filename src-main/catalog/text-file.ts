import { readFileSync, statSync } from 'node:fs'
import { InputError, messageOf } from '@engine/errors'

const MAX_FILE_BYTES = 16 << 20

export const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  return 'utf-8'
}

/** A kernel or chip file as an editor may have saved it: UTF-8, UTF-16 with its mark, or GB18030. */
export function readTextFile(path: string): string {
  let bytes: Buffer
  try {
    if (statSync(path).size > MAX_FILE_BYTES)
      throw new Error(`it is over the limit of ${MAX_FILE_BYTES} bytes`)
    bytes = readFileSync(path)
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}.`)
  }
  let text: string
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes)
  } catch {
    text = new TextDecoder('gb18030').decode(bytes)
  }
  return text.replaceAll(/\r\n?/g, '\n')
}

import { InputError, messageOf } from '../errors'
import { parseLooseJson } from '../run/loose-json'
import { checkDocumentSize, readBytes, type InputFile } from './input'

const CHUNK_BYTES = 1 << 20
const HEAD_BYTES = 64 << 10

/** By the byte-order mark, or by the zero bytes that ASCII has in UTF-16. */
export function markedEncoding(file: InputFile): string | undefined {
  const [a, b, c, d] = readBytes(file, 0, 4)
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8'
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le'
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be'
  return undefined
}

export function* textChunks(file: InputFile, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding)
  for (let at = 0; at < file.sizeBytes; at += CHUNK_BYTES)
    yield decoder.decode(readBytes(file, at, CHUNK_BYTES), { stream: at + CHUNK_BYTES < file.sizeBytes })
}

/** How many characters decode well and badly, ASCII aside. */
function decodingScore(file: InputFile, encoding: string): { good: number; bad: number } {
  const score = { good: 0, bad: 0 }
  for (const text of textChunks(file, encoding)) {
    for (const [character] of text.matchAll(/[\u0080-\uffff]/g))
      score[character === '\ufffd' ? 'bad' : 'good']++
  }
  return score
}

/** UTF-16 or UTF-8 if it is that, a stray byte aside; else what a Chinese Windows writes, else a Western one. */
export function detectEncoding(file: InputFile): string {
  const marked = markedEncoding(file)
  if (marked) return marked
  const { good, bad } = decodingScore(file, 'utf-8')
  if (bad * 4 <= good) return 'utf-8'
  return decodingScore(file, 'gb18030').bad === 0 ? 'gb18030' : 'windows-1252'
}

/** The start of a file, which is enough to tell what it is. */
export function headText(file: InputFile): string {
  const bytes = readBytes(file, 0, HEAD_BYTES)
  const marked = markedEncoding(file)
  const text = new TextDecoder(marked).decode(bytes, { stream: true })
  return !marked && text.includes('\ufffd')
    ? new TextDecoder('gb18030').decode(bytes).replace(/^\ufeff/, '')
    : text
}

export function readText(file: InputFile): string {
  checkDocumentSize(file)
  return [...textChunks(file, detectEncoding(file))].join('')
}

export function readJson(file: InputFile): unknown {
  const text = readText(file)
  try {
    return parseLooseJson(text)
  } catch (error) {
    throw new InputError(`${file.path} is not whole JSON: ${messageOf(error)}.`)
  }
}

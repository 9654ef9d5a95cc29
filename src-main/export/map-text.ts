import { Pages } from '@engine/run/pages'

/** `key` is the name of the field that holds the text, if one does. */
export type TextChange = (text: string, key?: string) => string

const RECORD_LENGTH_BYTES = 4
/** A host may be called `device`, and the run must still be read. */
const FIXED_WORD_FIELDS = new Set(['origin', 'role', 'kind'])
const FIELD_NAME = /^\w+$/
const JSON_TEXT = /"[^"\\]*(?:\\.[^"\\]*)*"/gs

function literalValue(literal: string): string {
  try {
    return JSON.parse(literal) as string
  } catch {
    // A trace may hold a backslash that escapes nothing.
    return literal.slice(1, -1)
  }
}

/** Changes the texts in JSON and leaves the rest as it is, since parsing would round long numbers. */
function mapJson(bytes: Buffer, change: TextChange): Buffer {
  const json = bytes.toString()
  let previous = { text: '', end: 0 }
  const changed = json.replace(JSON_TEXT, (literal, at: number) => {
    const text = literalValue(literal)
    const next = change(text, json.slice(previous.end, at).trim() === ':' ? previous.text : undefined)
    previous = { text, end: at + literal.length }
    return next === text ? literal : JSON.stringify(next)
  })
  return changed === json ? bytes : Buffer.from(changed)
}

function mapRecords(page: Buffer, change: TextChange): Buffer {
  const pieces: Buffer[] = []
  for (let at = 0; at < page.length;) {
    const start = at + RECORD_LENGTH_BYTES
    at = start + page.readUInt32LE(at)
    const [length, record] = [Buffer.alloc(RECORD_LENGTH_BYTES), mapJson(page.subarray(start, at), change)]
    length.writeUInt32LE(record.length)
    pieces.push(length, record)
  }
  return Buffer.concat(pieces)
}

class MappedPages extends Pages {
  constructor(
    readonly count: number,
    readonly page: (index: number) => Uint8Array,
  ) {
    super()
  }
}

/** A copy of a summary or a part with every text changed. Pages change as they are read; `onPages` sees them. */
export function mapText<T>(name: string, part: T, change: TextChange, onPages?: (pages: Pages) => void): T {
  const mapPage = name === 'args' ? mapRecords : mapJson

  function mapped(value: unknown, key?: string): unknown {
    if (typeof value === 'string') return FIXED_WORD_FIELDS.has(key ?? '') ? value : change(value, key)
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value
    if (Array.isArray(value)) return value.map((item) => mapped(item))
    if (!(value instanceof Pages))
      return Object.fromEntries(
        Object.entries(value).map(([field, inner]) => [
          FIELD_NAME.test(field) ? field : change(field),
          mapped(inner, field),
        ]),
      )
    const pages = new MappedPages(value.count, (index) => mapPage(Buffer.from(value.page(index)), change))
    onPages?.(pages)
    return pages
  }

  return mapped(part) as T
}

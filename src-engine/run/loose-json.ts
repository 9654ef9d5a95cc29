const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[\w.+-]+|,(?=\s*[}\]])/gs
const ESCAPE_OR_CONTROL = /\\(?:u[\da-fA-F]{4}|["\\/bfnrt])?|\p{Cc}/gu
const JSON_WORD = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/
const LONG_NUMBER = /(?:^|[:,[])\s*-?\d{16}/

function strictToken(token: string): string {
  if (token === ',') return ''
  if (token[0] === '"') {
    return token.replace(ESCAPE_OR_CONTROL, (found) =>
      found.length > 1 ? found : JSON.stringify(found).slice(1, -1),
    )
  }
  const losesDigits = /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token))
  return JSON_WORD.test(token) && !losesDigits ? token : `"${token}"`
}

/**
 * Parses JSON as profilers write it. Unknown escapes are literal text and trailing commas are ignored. Bare words such
 * as `inf`, and integers that a double would round, become strings.
 */
export function parseLooseJson(text: string): unknown {
  try {
    if (!LONG_NUMBER.test(text)) return JSON.parse(text)
  } catch {
    // The slow way below may still read it.
  }
  return JSON.parse(text.replace(TOKEN, strictToken))
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

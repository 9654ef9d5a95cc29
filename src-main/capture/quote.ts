/** One word for bash, whatever it holds. */
export const quote = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`

/** The same, but `~/` at the start is the home folder on the machine that runs it. */
export const quotePath = (path: string): string =>
  /^~(\/|$)/.test(path) ? `"$HOME"${quote(path.slice(1) || '/')}` : quote(path)

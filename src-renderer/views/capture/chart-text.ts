/** A tooltip's lines, without those that have nothing to say. */
export const tooltipText = (...lines: (string | false | undefined)[]): string =>
  lines.filter(Boolean).join('\n')

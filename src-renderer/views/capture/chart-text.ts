/** A tooltip's lines. ECharts would take `{style|text}` in a name for markup, so a joiner that has no width breaks it. */
export const tooltipText = (...lines: (string | false | undefined)[]): string =>
  lines.filter(Boolean).join('\n').replaceAll('{', '{\u2060')

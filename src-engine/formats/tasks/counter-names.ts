/** A counter's op_summary name, from its spelling in any table of any chip. */
export function counterName(title: string): string {
  return title
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('μ', 'u')
    .replaceAll(/\s+(?=\()/g, '')
    .replaceAll(/\s+/g, '_')
    .replace(/_exe_(?=time|ratio)/, '_')
    .replace(/^aic_cube_(?=time|ratio|(fp16|int8)_ratio)/, 'aic_mac_')
    .replace(/^aic_time/, 'aicore_time')
    .replace(/\(([kmg])b(\/s)?\)/, (_, prefix: string, rate = '') => `(${prefix.toUpperCase()}B${rate})`)
}

/** The databases leave units out of the names, and give times in nanoseconds. */
export function databaseCounter(title: string): { name: string; divisor: number } {
  const name = counterName(
    title.replace(/^(ai[cv])_total_time$/, '$1_time').replace(/^total_time$/, 'aicore_time'),
  )
  if (name.endsWith('_time')) return { name: `${name}(us)`, divisor: 1000 }
  return { name: /_bw(_[a-z]+)?$/.test(name) ? `${name}(GB/s)` : name, divisor: 1 }
}

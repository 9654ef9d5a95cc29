/** The fastest of several runs, which is the one least disturbed by the rest of the machine. */
export function fastestMs(work: () => unknown, runs = 5) {
  let fastest = Infinity
  for (let run = 0; run < runs; run++) {
    const startMs = performance.now()
    work()
    fastest = Math.min(fastest, performance.now() - startMs)
  }
  return fastest
}

/** Prints a figure beside its target. A miss makes the bench exit with 1. */
export function report(
  what: string,
  value: number,
  target: { atMost?: number; atLeast?: number },
  detail = '',
) {
  const met = value <= (target.atMost ?? Infinity) && value >= (target.atLeast ?? -Infinity)
  const goal = target.atMost === undefined ? `>= ${target.atLeast}` : `<= ${target.atMost}`
  console.log(`${met ? 'ok  ' : 'MISS'} ${what}: ${Number(value.toPrecision(3))} (${goal}) ${detail}`)
  if (!met) process.exitCode = 1
}

import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { experimentOf } from '../support/kernels'
import { fastestMs, report } from './measure'

const PRINT_USAGE =
  'data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))'
const folder = mkdtempSync(join(tmpdir(), 'pipescope-bench-'))

for (const [label, kernel, variant, ranks] of [
  ['unicast dispatch of 2k tokens', 'fabric/dispatch', 'unicast', 256],
  ['MultiWrite dispatch of 2k tokens', 'fabric/dispatch', 'multiwrite', 256],
  ['ring AllReduce', 'fabric/collective', 'ring', 1024],
] as const) {
  const command = ['profile', kernel, '--variant', variant, '--override', `dialect.clos.servers=${ranks / 8}`]
  let output = ''
  const elapsedMs = fastestMs(() => {
    const flags = [
      '--import',
      PRINT_USAGE,
      'bin/pipescope.js',
      ...command,
      '--store',
      join(folder, 'store.sqlite'),
    ]
    output = execFileSync(process.execPath, flags, { encoding: 'utf8' })
  }, 2)
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(output.trim().split('\n').at(-1))
  const cpu = `${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s of CPU`
  report(
    `seconds for the whole profile command, ${label} on ${ranks} ranks`,
    elapsedMs / 1000,
    { atMost: 10 },
    cpu,
  )
  report('its peak memory, MB', (maxRSS * 1024) / 1e6, { atMost: 1000 })

  // Planning and simulating, on half the ranks and on all. Interleaved, so that a busy spell hits both alike.
  const sizes = [ranks / 2, ranks].map((count) => ({ count, flows: 0, cpuUs: Infinity }))
  for (let round = 0; round < 2; round++) {
    for (const size of sizes) {
      // Tokens grow with the ranks, so that a flow holds as many writes at both sizes.
      const params = kernel === 'fabric/dispatch' ? { tokens: 4 * size.count } : {}
      const experiment = experimentOf({
        kernel,
        variant,
        params,
        overrides: { 'dialect.clos.servers': size.count / 8 },
      })
      const before = process.cpuUsage()
      size.flows = (experiment.simulate() as any).flows
      size.cpuUs = Math.min(size.cpuUs, process.cpuUsage(before).user)
    }
  }
  const [small, large] = sizes.map(({ cpuUs, flows }) => cpuUs / flows)
  report(
    'its time per flow, over that on half the ranks',
    large / small,
    { atMost: 1.6 },
    `${sizes[0].flows} and ${sizes[1].flows} flows`,
  )
}
rmSync(folder, { recursive: true })

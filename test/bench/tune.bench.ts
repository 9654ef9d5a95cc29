// Processor time over all threads, which other load on the machine disturbs less than the clock. Each search starts cold.
import { Workbench } from '@main/workbench/workbench'
import { report } from './measure'

const request = { kernel: 'ascend/matmul', chip: 'ascend-910b2', params: { m: 1024, n: 1024, k: 1024 } }

async function timedSearch(simulate?: number | 'all') {
  const workbench = new Workbench(':memory:')
  const before = process.cpuUsage()
  const tuning = await workbench.call('tune', { request, simulate })
  const { user, system } = process.cpuUsage(before)
  await workbench.close()
  return { ...tuning, seconds: (user + system) / 1e6 }
}

const screened = await timedSearch(0)
const tuned = await timedSearch()
const exhaustive = await timedSearch('all')
// An exhaustive search has no need of screening, so it is not charged for it.
const exhaustiveSeconds = exhaustive.seconds - screened.seconds
const [foundUs, bestUs] = [tuned, exhaustive].map(({ best }) => best!.simulatedUs!)

report('legal points of a 1024-cubed matmul', exhaustive.simulated, { atLeast: 500 })
report(
  'tuned time over the exhaustive best',
  foundUs / bestUs,
  { atMost: 1.02 },
  `${foundUs.toFixed(3)} us against ${bestUs.toFixed(3)} us, from ${tuned.simulated} simulations`,
)
report(
  'cost of tuning over that of simulating every point',
  tuned.seconds / exhaustiveSeconds,
  { atMost: 0.2 },
  `${tuned.seconds.toFixed(1)} s against ${exhaustiveSeconds.toFixed(1)} s`,
)

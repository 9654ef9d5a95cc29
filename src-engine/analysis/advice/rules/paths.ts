import type { Space } from '../../../program/memory'
import { edited, isLoad, scaled } from '../../rewrite/edits'
import { largestBy } from '../../roofline/component'
import { bytesText, timeText } from '../../wording'
import { gainAndSites, queuedRule, type QueuedCase, type Suggestion } from '../rule'

function fasterPath({ whatIf, roofline, bottleneck }: QueuedCase): Suggestion | undefined {
  if (roofline.verdict !== 'mte-bound' || bottleneck.limitedBy || bottleneck.role === 'link') return undefined
  const { paths, cores } = whatIf.program.chip
  const { memories } = cores[bottleneck.coreKind]
  const choices = bottleneck.loads.flatMap(({ name, idealNs }) => {
    const [from, to] = name.split('→')
    const own = paths[`${from}>${to}`]
    const rivals = Object.entries(paths).filter(([key, { pipe }]) => {
      const [source, destination] = key.split('>')
      return source === from && pipe === bottleneck.pipe && (destination in memories || destination === to)
    })
    const best = largestBy(rivals, ([, { bytesPerCycle }]) => bytesPerCycle)
    if (!own || !best || best[1].bytesPerCycle <= own.bytesPerCycle) return []
    return [
      { name, idealNs, faster: best[0].replace('>', '→'), factor: own.bytesPerCycle / best[1].bytesPerCycle },
    ]
  })
  const choice = largestBy(choices, ({ idealNs, factor }) => idealNs * (1 - factor))
  if (!choice) return undefined
  const { name, faster, factor, idealNs } = choice
  return {
    rule: 'TT',
    title: `Send more by ${faster} and less by ${name}`,
    advice: `Swap the operands or stage the data, so that the larger part takes ${faster}. The bound is for all of it at that rate.`,
    evidence: `${name} takes ${timeText(idealNs)} of ${bottleneck.name}'s time, and ${faster} is ${(1 / factor).toFixed(2)} times as fast.`,
    basis: 'bound',
    ...gainAndSites(
      whatIf.recosted((copy) => (copy.work!.resource.name === name ? scaled(copy, factor) : undefined)),
    ),
  }
}

function bypassCache({ whatIf, simulation }: QueuedCase): Suggestion | undefined {
  const writeBackBytes = simulation.usage.cache?.writeBackBytes ?? 0
  if (writeBackBytes === 0) return undefined
  const readBytes = new Map<Space, number>()
  for (const { work, scope } of whatIf.bare.flatMap((list) => list.filter(isLoad)))
    readBytes.set(work!.read!.space, (readBytes.get(work!.read!.space) ?? 0) + work!.amount * scope.weight)
  const isReadOnce = (space: Space): boolean =>
    whatIf.readOnly.has(space) && readBytes.get(space)! < 1.1 * space.bytes * whatIf.share
  const outcome = whatIf.recosted((copy) =>
    isLoad(copy) && !copy.work!.bypassesCache && isReadOnce(copy.work!.read!.space)
      ? edited(copy, { bypassesCache: true })
      : undefined,
  )
  return {
    rule: 'TT',
    title: 'Let data that is read once bypass the cache',
    advice: 'Give these loads the hint to bypass the cache, which leaves it to data that is still needed.',
    evidence: `They fill the cache with data that is not read again, while ${bytesText(writeBackBytes)} of results are pushed out of it.`,
    basis: 'simulated',
    ...gainAndSites(outcome),
  }
}

export default queuedRule(fasterPath, bypassCache)

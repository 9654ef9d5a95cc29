import { sum } from '../../../arithmetic'
import type { Instruction } from '../../../program/instruction'
import type { Space } from '../../../program/memory'
import { freeOfCost, isLoad, isStore } from '../../rewrite/edits'
import { dropRepeatedLoads } from '../../rewrite/repeated-loads'
import { bytesText, countText } from '../../wording'
import { gainAndSites, isWorthwhile, queuedRule, type QueuedCase, type Suggestion } from '../rule'
import type { Outcome, WhatIf } from '../what-if'

const bytesMoved = ({ lines }: Outcome): string =>
  bytesText(sum(lines.map(({ example, count }) => example.work!.amount * count)))

/** As if each core kept all that it has loaded. */
function withoutReloads(whatIf: WhatIf): Outcome {
  const seen = new Set<string>()
  return whatIf.recosted((instruction, core) => {
    if (!isLoad(instruction)) return undefined
    const { space, address, rowBytes, rows, end } = instruction.work!.read!
    const key = `${core} ${space.name} ${address} ${rowBytes} ${rows} ${end}`
    if (whatIf.readOnly.has(space) && seen.has(key)) return freeOfCost(instruction)
    seen.add(key)
  })
}

function hoistLoads(found: QueuedCase): Suggestion | undefined {
  const { whatIf, roofline } = found
  const hoisted = whatIf.rewritten((list, edits) => dropRepeatedLoads(list, whatIf.readOnly, edits))
  const isBound = !isWorthwhile(found, hoisted)
  if (isBound && roofline.verdict !== 'mte-bound') return undefined
  const outcome = isBound ? withoutReloads(whatIf) : hoisted
  if (outcome.lines.length === 0) return undefined
  const [{ example, count }] = outcome.lines
  const tensor = example.work!.read!.space.name
  return {
    rule: 'MRT',
    title: isBound ? `Keep ${tensor} on the core` : `Hoist the load of ${tensor} out of its loop`,
    advice: isBound
      ? 'Reorder the loops, or set memory aside, so that a core loads each part once. The bound takes no account of room.'
      : 'Load it once before the loop. Nothing overwrites its buffer in between.',
    evidence: `The main line loads ${countText(count)} times what its core has loaded before; ${bytesMoved(outcome)} travel again in all.`,
    basis: isBound ? 'bound' : 'simulated',
    ...gainAndSites(outcome),
  }
}

/** Tensors that start unwritten and are read all the same: the kernel itself has put them in global memory. */
function readBack({ program, bare }: WhatIf): Set<Space> {
  const read = new Set(bare.flatMap((list) => list.filter(isLoad).map(({ work }) => work!.read!.space)))
  const unwritten = program.tensors.filter(({ role, fill }) => role !== 'input' && !fill)
  return new Set(unwritten.map(({ space }) => space).filter((space) => read.has(space)))
}

function fuse({ whatIf, roofline }: QueuedCase): Suggestion | undefined {
  const tensors = readBack(whatIf)
  const travels = ({ work }: Instruction): boolean =>
    [work!.read, work!.write].some((region) => region && tensors.has(region.space))
  const isRoundTrip = tensors.size > 0
  if (!isRoundTrip && roofline.verdict !== 'mte-bound') return undefined
  const isSpared = (copy: Instruction): boolean =>
    isRoundTrip ? (isLoad(copy) || isStore(copy)) && travels(copy) : isStore(copy)
  const outcome = whatIf.recosted((copy) => (isSpared(copy) ? freeOfCost(copy) : undefined), {
    overlapsFully: isRoundTrip,
  })
  if (outcome.lines.length === 0) return undefined
  const { example } = outcome.lines[0]
  const memory = example.work!.resource.name.split('→').at(isStore(example) ? -1 : 0)
  const names = [...tensors].map(({ name }) => name).join(' and ')
  const words = isRoundTrip
    ? {
        title: `Spare ${names} the extra trip through ${memory}`,
        advice:
          'Fuse the step that writes it with the step that reads it, so that it stays on the chip. The bound is for no such copies, and all other work overlapped.',
        evidence: `The kernel writes ${names} to ${memory} and reads it back: ${bytesMoved(outcome)} there and back.`,
      }
    : {
        title: 'Fuse with the operator that follows',
        advice: `Use the results while they are on the core. The bound is for no stores at all, and leaves out what the next operator saves.`,
        evidence: `Transfers are the limit, and ${bytesMoved(outcome)} of them are results on their way to ${memory}.`,
      }
  return { rule: 'OP', ...words, basis: 'bound', ...gainAndSites(outcome) }
}

export default queuedRule(hoistLoads, fuse)

import { cycleNsOf } from '../../../chips/schema'
import { NO_LINK, type Instruction } from '../../../program/instruction'
import { edited, isCopy } from '../../rewrite/edits'
import { bytesText, countText, percent } from '../../wording'
import { gainAndSites, queuedRule, type QueuedCase, type Rule, type Suggestion } from '../rule'
import type { WhatIf } from '../what-if'

/** The copy at the cost of another path, with that path's link to itself. */
function rerouted({ program: { chip } }: WhatIf, copy: Instruction, key: string): Instruction | undefined {
  if (!chip.paths[key]) return undefined
  const { initNs, latencyNs, bytesPerCycle } = chip.paths[key]
  const workNs = (copy.work!.amount / bytesPerCycle) * cycleNsOf(chip)
  return edited(copy, { initNs, latencyNs, workNs, link: NO_LINK })
}

function meetInSram({ whatIf }: QueuedCase): Suggestion | undefined {
  const { tensors, chip, cores } = whatIf.program
  const sramBytes = chip.cores.mpu.memories.SRAM.bytes
  const scratch = tensors.filter(({ role, space }) => role === 'workspace' && space.bytes <= sramBytes)
  const outcome = whatIf.recosted((copy) => {
    const { read, write, resource } = copy.work!
    const isScratch = scratch.some(({ space }) => space === read?.space || space === write?.space)
    return isCopy(copy) && isScratch
      ? rerouted(whatIf, copy, resource.name.replace('GDRAM', 'SRAM').replace('→', '>'))
      : undefined
  })
  if (outcome.lines.length === 0) return undefined
  const names = scratch.map(({ space }) => space.name).join(' and ')
  return {
    rule: 'SRAM',
    title: `Keep ${names} in SRAM`,
    advice: `The cores of a cluster can exchange data there${cores.some(({ kind }) => kind === 'mpu') ? '' : ' in a UNION task'}, with __sync_cluster between writing and reading.`,
    evidence: `The kernel passes ${names} through GDRAM, and it would fit the ${bytesText(sramBytes)} of SRAM.`,
    basis: 'bound',
    ...gainAndSites(outcome),
  }
}

function rotate({ whatIf }: QueuedCase): Suggestion | undefined {
  const { cores } = whatIf.program
  // The cluster that asks for a piece earliest in its program is the one that would load it.
  const loaders = new Map<string, { core: number; position: number }>()
  const keyOf = ({ work }: Instruction): string | undefined =>
    work?.resource.name === 'GDRAM→SRAM' && work.read && whatIf.readOnly.has(work.read.space)
      ? `${work.read.space.name} ${work.read.address} ${work.read.end}`
      : undefined
  whatIf.bare.forEach((list, core) =>
    list.forEach((instruction, position) => {
      const key = keyOf(instruction)
      if (key && position < (loaders.get(key)?.position ?? Infinity)) loaders.set(key, { core, position })
    }),
  )
  const outcome = whatIf.recosted((copy, core) => {
    const loader = loaders.get(keyOf(copy) ?? '')
    return loader && cores[loader.core].block !== cores[core].block
      ? rerouted(whatIf, copy, 'SRAM>SRAM')
      : undefined
  })
  if (outcome.lines.length === 0) return undefined
  const [{ example, count }] = outcome.lines
  return {
    rule: 'ROT',
    title: `Rotate ${example.work!.read!.space.name} between the clusters`,
    advice:
      'Let each cluster load one piece, and pass the pieces on with SRAM2SRAM copies to the next cluster.',
    evidence: `${countText(count)} loads fetch from GDRAM what another cluster loads too.`,
    basis: 'bound',
    ...gainAndSites(outcome),
  }
}

function convolveInstead({ whatIf }: QueuedCase): Suggestion | undefined {
  const outcome = whatIf.recosted((call) =>
    call.name === '__bang_mlp' ? edited(call, { initNs: 0 }) : undefined,
  )
  if (outcome.lines.length === 0 || outcome.lines[0].count < 2) return undefined
  const { initNs, workNs } = outcome.lines[0].example.work!
  return {
    rule: 'CONV',
    title: 'Replace the loop of __bang_mlp by one __bang_conv',
    advice:
      'Treat the rows as the pixels of a 1 x 1 convolution, so that the matrix unit starts once for all of them.',
    evidence: `Each __bang_mlp spends ${percent(initNs / (initNs + workNs))} of its time starting.`,
    basis: 'bound',
    ...gainAndSites(outcome),
  }
}

export default {
  ...queuedRule(meetInSram, rotate, convolveInstead),
  appliesTo: ({ chip }) => chip.family === 'cambricon',
} satisfies Rule

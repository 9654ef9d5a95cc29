import { scaled } from '../rewrite/edits'
import type { Component } from '../roofline/component'
import type { QueuedCase } from './rule'

const SPEED_UP = 2
const MAX_UPGRADES = 5
/** A component that is busy for less of the time cannot matter much. */
const LEAST_TIME_RATIO = 0.05

/** What the run would save if one pipe or link were `factor` times as fast. */
export interface Upgrade {
  component: string
  factor: number
  gainUs: number
}

function gainNs({ whatIf }: QueuedCase, component: Component): number {
  const { role, pipe, coreKind } = component
  const { chip } = whatIf.program
  if (role === 'link') {
    const link = { ...chip.links[pipe], bytesPerNs: chip.links[pipe].bytesPerNs * SPEED_UP }
    return whatIf.recosted(() => undefined, { chip: { ...chip, links: { ...chip.links, [pipe]: link } } })
      .gainNs
  }
  const kind = chip.cores[coreKind]
  const fasterDispatch = {
    ...kind,
    dispatchCycles: kind.dispatchCycles / SPEED_UP,
    flagDispatchCycles: kind.flagDispatchCycles / SPEED_UP,
  }
  return whatIf.recosted(
    (instruction, core) =>
      whatIf.runsOn(component, instruction, core) ? scaled(instruction, 1 / SPEED_UP) : undefined,
    pipe === kind.pipes[0] ? { chip: { ...chip, cores: { ...chip.cores, [coreKind]: fasterDispatch } } } : {},
  ).gainNs
}

/** For the busiest pipes and links, the largest gain first. */
export function upgrades(found: QueuedCase): Upgrade[] {
  return found.roofline.components
    .filter(({ timeRatio }) => timeRatio >= LEAST_TIME_RATIO)
    .sort((a, b) => b.timeRatio - a.timeRatio)
    .slice(0, MAX_UPGRADES)
    .map((component) => ({
      component: component.name,
      factor: SPEED_UP,
      gainUs: Math.max(0, gainNs(found, component)) / 1000,
    }))
    .sort((a, b) => b.gainUs - a.gainUs)
}

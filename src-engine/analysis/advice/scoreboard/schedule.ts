import { sum } from '../../../arithmetic'
import { percent, timeText } from '../../wording'
import type { Suggestion } from '../rule'
import { gainWithoutNs, sitesOf, type ScoreboardCase } from './case'

const NOTABLE_SHARE = 0.1

export function twoColumns(found: ScoreboardCase): Suggestion {
  return {
    rule: 'COLUMNS',
    title: 'Accumulate two columns in turn',
    advice:
      'Alternate between two result tiles, so that one is multiplied while the output of the other drains.',
    evidence: 'MMAs wait for the output of the last MMA into the same tile (RAW on the result).',
    basis: 'bound',
    gainNs: gainWithoutNs(found, 'accumulation'),
    sites: sitesOf(found, 'matrix'),
  }
}

export function loadOrder(found: ScoreboardCase): Suggestion | undefined {
  const { loads, loadsOutOfOrder } = found.demand
  if (loadsOutOfOrder <= NOTABLE_SHARE * loads) return undefined
  return {
    rule: 'ORDER',
    title: 'Load operands in the order of their use',
    advice:
      'Loads issue in order, so put each where the MMAs first need it, not all of one matrix before the other.',
    evidence: `${percent(loadsOutOfOrder / loads)} of the loads go before one that is needed sooner, and MMAs wait ${timeText(found.operandStallNs)} for operands.`,
    basis: 'bound',
    gainNs: found.operandStallNs,
    sites: sitesOf(found, 'load'),
  }
}

export function spreadPorts(found: ScoreboardCase): Suggestion {
  return {
    rule: 'PORTS',
    title: 'Spread the addresses over the ports',
    advice:
      "Add an offset of one port's width to each batch, so that the addresses of one access differ in their port bits.",
    evidence: 'The requests of an access meet on a few ports, and each port serves one a cycle.',
    basis: 'bound',
    gainNs: gainWithoutNs(found, 'port-conflicts'),
    sites: sitesOf(found, 'conflict'),
  }
}

export function secondCore(found: ScoreboardCase): Suggestion | undefined {
  const { program, demand, matrixCycles, cycleNs, simulation } = found
  const otherCycles = demand.cyclesByRole.elementwise ?? 0
  if (program.cores.length > program.blocks || otherCycles === 0) return undefined
  const busiestNs = Math.max(...demand.busyCycles) * cycleNs
  return {
    rule: 'SECOND-CORE',
    title: 'Run the other work on the second core',
    advice:
      'Where it does not need the product, give the elementwise work to the second core, which issues beside the first.',
    evidence: `One core issues ${timeText(matrixCycles * cycleNs)} of matrix work and ${timeText(otherCycles * cycleNs)} of work for other units.`,
    basis: 'bound',
    gainNs: Math.min(simulation.timeNs - busiestNs, Math.min(matrixCycles, otherCycles) * cycleNs),
    sites: sitesOf(found, 'elementwise'),
  }
}

export function evenSplit(found: ScoreboardCase): Suggestion | undefined {
  const { program, demands, simulation } = found
  const blocks = Map.groupBy(demands, (_, core) => program.cores[core].block)
  const shares = [...blocks.values()].map((own) =>
    sum(own.map(({ cyclesByRole }) => cyclesByRole.matrix ?? 0)),
  )
  const evenness = sum(shares) / shares.length / Math.max(...shares)
  if (!(evenness < 1)) return undefined
  return {
    rule: 'SPLIT',
    title: 'Split the work evenly among the PEs',
    advice:
      'Split along the side that has more chunks, or make the chunks smaller. Splitting K would need a reduction.',
    evidence: `The mean PE has ${percent(evenness)} of the matrix work of the busiest.`,
    basis: 'bound',
    gainNs: simulation.timeNs * (1 - evenness),
    sites: sitesOf(found, 'matrix'),
  }
}

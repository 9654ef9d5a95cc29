import type { OpProfile, SubCore } from '../../run/op-profile'
import { TaskNumber } from '../../run/tasks'
import type { ChipEvidence } from '../ascend/chip'
import type { ImportLog } from '../import-log'
import type { Table } from '../tables/table'
import type { TaskList } from '../tasks/task-list'
import { interpretCounters, readOpBasicInfo, readSubCoreCounters, type OpBasics } from './op-tables'
import type { VisualizeData } from './visualize-data'

const CORE_TYPES: Record<string, string> = { vector: 'AI_VECTOR_CORE', cube: 'AI_CORE', mix: 'MIX_AIC' }
const COUNTER_PIPES: Record<string, string> = { cube: 'mac', vector: 'vec' }
/** A pipe's counter starts a little before its core's does. */
const PIPE_MARGIN = { factor: 1.05, us: 1 }

const isCube = ({ name }: SubCore): boolean => name.startsWith('cube')
const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0)

function guessBasics(subCores: SubCore[], log: ImportLog): OpBasics {
  log.warn("OpBasicInfo.csv is missing, so the slowest core's time stands for the task's duration.")
  const type = subCores.every(isCube) ? 'cube' : subCores.some(isCube) ? 'mix' : 'vector'
  return {
    name: 'Kernel',
    type,
    durationUs: subCores.reduce((most, { timeUs }) => Math.max(most, timeUs), 0),
  }
}

/** The tables are finer than visualize_data.bin, which fills in what they lack. */
export function readOpProfile(
  basicTable: Table | undefined,
  metricTables: Table[],
  data: VisualizeData | undefined,
  log: ImportLog,
): { profile: OpProfile; chip: ChipEvidence } | undefined {
  const subCores = readSubCoreCounters(metricTables)
  const ofData = data?.basics()
  const stated = (basicTable && readOpBasicInfo(basicTable)) ?? ofData
  if (!stated && subCores.length === 0) return undefined
  const { clockMhz, socName = ofData?.socName, ...basics } = stated ?? guessBasics(subCores, log)
  const profile: OpProfile = { ...basics, subCores, sharedPaths: [], advice: data?.advice() ?? [] }
  for (const subCore of subCores) interpretCounters(profile, subCore)

  const drawn = data?.subCores(profile) ?? []
  if (subCores.length === 0) profile.subCores = drawn
  for (const subCore of subCores) {
    const twin = drawn.find(({ block, name }) => block === subCore.block && name === subCore.name)
    if (twin && Object.keys(subCore.pipes).length === 0) subCore.pipes = twin.pipes
    if (twin && subCore.paths.length === 0) subCore.paths = twin.paths
  }
  profile.sharedPaths = data?.sharedPaths(profile) ?? []
  for (const { pipes, timeUs } of profile.subCores) {
    for (const [pipe, { busyUs }] of Object.entries(pipes)) {
      if (busyUs >= 0 && busyUs <= PIPE_MARGIN.factor * timeUs + PIPE_MARGIN.us) continue
      delete pipes[pipe]
      log.repair('impossible-counter')
    }
  }
  const timed = profile.subCores.find(({ cycles, timeUs }) => cycles && timeUs > 0)
  return { profile, chip: { socName, clockMhz: timed ? Math.round(timed.cycles! / timed.timeUs) : clockMhz } }
}

/** The kernel as a row of op_summary, whose times are means over the cores. */
export function addOpTask(profile: OpProfile, tasks: TaskList): void {
  const { name, type, durationUs, blocks = NaN, mixBlocks = NaN, subCores } = profile
  tasks.add({ name, type: name, coreType: CORE_TYPES[type] }, { us: 0, ps: 0 }, Math.round(durationUs * 1000))
  tasks.setNumber(TaskNumber.blocks, blocks)
  tasks.setNumber(TaskNumber.mixBlocks, mixBlocks)
  for (const [side, cores] of Map.groupBy(subCores, (subCore) => (isCube(subCore) ? 'aic' : 'aiv'))) {
    const timeUs = sum(cores.map((core) => core.timeUs))
    tasks.setNumber(side === 'aic' ? 'aicore_time(us)' : 'aiv_time(us)', timeUs / cores.length)
    tasks.setNumber(`${side}_total_cycles`, sum(cores.map(({ cycles = NaN }) => cycles)))
    for (const pipe of new Set(cores.flatMap(({ pipes }) => Object.keys(pipes)))) {
      const counted = cores.filter(({ pipes }) => pipe in pipes)
      const busyUs = sum(counted.map(({ pipes }) => pipes[pipe].busyUs))
      tasks.setNumber(`${side}_${COUNTER_PIPES[pipe] ?? pipe}_time(us)`, busyUs / counted.length)
      tasks.setNumber(
        `${side}_${COUNTER_PIPES[pipe] ?? pipe}_ratio`,
        busyUs / sum(counted.map((core) => core.timeUs)),
      )
    }
  }
}

import fc from 'fast-check'
import { expect, it } from 'vitest'
import { holdSample, replaying } from '@engine/analysis/advice/sample'
import { WhatIf, type Rewrite } from '@engine/analysis/advice/what-if'
import { findHazards } from '@engine/analysis/hazards/find-hazards'
import { issueLoadsEarly } from '@engine/analysis/rewrite/early-loads'
import { EditLog, isLoad, isStore } from '@engine/analysis/rewrite/edits'
import { traceBuffers } from '@engine/analysis/rewrite/lifetimes'
import { mergeInstructions } from '@engine/analysis/rewrite/merge'
import { computeMerger, copyMerger } from '@engine/analysis/rewrite/mergers'
import { dropRepeatedLoads } from '@engine/analysis/rewrite/repeated-loads'
import { addSecondBuffers, PING_PONG, RESULTS_APART } from '@engine/analysis/rewrite/second-buffers'
import { dropFullBarriers } from '@engine/analysis/rewrite/synchronise'
import { loadKernel } from '@engine/dialects/load-kernel'
import { Experiment } from '@engine/profiling/experiment'
import { settingOf } from '@engine/profiling/profile'
import { loadChip } from '@main/catalog/chips'
import { ascendSource } from '../../support/kernels'

const chip = loadChip('ascend-910a')
const BLOCK_BYTES = 32

const rewritesOf = ({ readOnly }: WhatIf): Record<string, Rewrite> => ({
  RUS: dropFullBarriers,
  AIS: issueLoadsEarly,
  MRT: (list, edits) => dropRepeatedLoads(list, readOnly, edits),
  RSD: (list, edits) => addSecondBuffers(list, traceBuffers(list), RESULTS_APART, edits),
  PP: (list, edits) => addSecondBuffers(list, traceBuffers(list), PING_PONG, edits),
  loads: (list, edits) =>
    mergeInstructions(list, { picks: isLoad, merge: copyMerger(chip), at: 'first' }, edits),
  stores: (list, edits) =>
    mergeInstructions(list, { picks: isStore, merge: copyMerger(chip), at: 'last' }, edits),
  AIP: (list, edits) => {
    const merge = computeMerger({ maxRepeat: 255, repeatBytes: 256 })
    return mergeInstructions(list, { picks: ({ name }) => name === 'Add', merge, at: 'first' }, edits)
  },
})

/** Runs copies and adds in order on symbols, one for each 32-byte block, and returns what ends up in global memory. */
function symbolicResult(list) {
  const cells = new Map<string, number>()
  const hash = (text: string) =>
    [...text].reduce((sum, letter) => Math.imul(sum ^ letter.charCodeAt(0), 0x01000193), 7)
  const blocksOf = ({ space, address, rows, rowBytes, rowStrideBytes }) =>
    Array.from({ length: (rows * rowBytes) / BLOCK_BYTES }, (_, at) => {
      const offset = at * BLOCK_BYTES
      return `${space.name} ${address + Math.floor(offset / rowBytes) * rowStrideBytes + (offset % rowBytes)}`
    })
  const valueOf = (block: string) => cells.get(block) ?? hash(block)
  for (const { work } of list.filter(({ work }) => work)) {
    const sources = [work.read, work.read2].filter(Boolean).map(blocksOf)
    blocksOf(work.write).forEach((block, at) => {
      const values = sources.map((blocks) => valueOf(blocks[at]))
      cells.set(block, values.length === 1 ? (values[0] ?? 0) : hash(values.join('+')))
    })
  }
  return Object.fromEntries([...cells].filter(([block]) => !block.startsWith('UB')))
}

/** A place in one of three buffers or two tensors, which stays put or moves on with either loop. */
const placeIn = (names: string[], outer: string[]) =>
  fc
    .tuple(
      fc.constantFrom(...names),
      fc.constantFrom(...outer),
      fc.constantFrom('0', 'j * 16', 'j * 16', 'j * 32', '16'),
    )
    .map(([name, byOuter, byInner]) => `${name}.at(${byOuter} + ${byInner})`)
const local = placeIn(['a', 'b', 'c'], ['0'])
const whole = fc.constantFrom('a', 'b', 'c')
const statement = fc.oneof(
  fc.tuple(local, placeIn(['x', 'x', 'y'], ['0', 'i * 128'])).map((args) => `k.DataCopy(${args}, 16)`),
  fc.tuple(placeIn(['y'], ['i * 128']), local).map((args) => `k.DataCopy(${args}, 16)`),
  fc.tuple(local, local, local).map((args) => `k.Add(${args}, 16)`),
  fc.tuple(whole, whole, whole).map((args) => `k.Add(${args}, 64)`),
  whole.map((from) => `k.DataCopy(y.at(i * 128), ${from}, 64)`),
)
const innerLoops = fc.array(fc.array(statement, { minLength: 1, maxLength: 3 }), {
  minLength: 2,
  maxLength: 5,
})

function programOf(loops: string[][]) {
  const body = loops.map(
    (lines) =>
      `for (let j = 0; j < 3; j++) {\n${lines.map((line) => `${line}; k.PipeBarrier('ALL')\n`).join('')}}`,
  )
  const text = ascendSource(`
    const x = gm.input('x', 'fp16', 1024), y = gm.output('y', 'fp16', 1024, { fill: () => 0 })
    return { blockDim: 1, vector(k) {
      const a = k.TBuf('UB', 'fp16', 128), b = k.TBuf('UB', 'fp16', 128), c = k.TBuf('UB', 'fp16', 128)
      for (const buffer of [a, b, c]) for (let at = 0; at < 128; at += 16) k.DataCopy(buffer.at(at), x.at(896 + at), 16)
      k.PipeBarrier('ALL')
      for (let i = 0; i < 4; i++) {\n${body.join('\n')}\n}
    } }`)
  const loaded = loadKernel({ path: 'test.ts', text }, () => undefined)
  return loaded.kernel.compile(settingOf(loaded, chip, { kernel: 'test.ts' }))
}

it('every rewrite keeps the results of a random kernel, and its new flags leave no hazard', () => {
  const applied = new Set<string>()
  const property = fc.property(innerLoops, (loops) => {
    const program = programOf(loops)
    const whatIf = new WhatIf(new Experiment(program), holdSample(program, {}), 1)
    const [original] = whatIf.bare
    const expected = symbolicResult(original)
    for (const [name, rewrite] of Object.entries(rewritesOf(whatIf))) {
      const edits = new EditLog()
      const rewritten = dropFullBarriers(rewrite(original, edits, 0), new EditLog())
      if (edits.lines.length === 0) continue
      applied.add(name)
      expect(symbolicResult(rewritten), name).toEqual(expected)
      const synchronised = replaying(program, whatIf.synchronised([rewritten]))
      expect(findHazards(synchronised, { sources: [], maxEffort: Infinity }).hazards, name).toEqual([])
    }
  })
  fc.assert(property, { seed: 4, numRuns: 120 })
  expect([...applied].sort()).toEqual(['AIP', 'AIS', 'MRT', 'PP', 'RSD', 'RUS', 'loads', 'stores'])
})

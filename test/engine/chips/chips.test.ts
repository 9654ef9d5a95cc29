import { describe, expect, it } from 'vitest'
import { builtInChipIds, loadChip } from '@main/catalog/chips'
import { scratchFile } from '../../support/scratch'

// Cores, clock and peak FP16 TFLOPS from the CANN platform files.
it.each([
  ['ascend-310', 2, 11.1],
  ['ascend-310p3', 8, 69.5],
  ['ascend-910a', 32, 262.1],
  ['ascend-910b1', 24, 363.7],
  ['ascend-910b2', 24, 353.9],
  ['ascend-910b2c', 24, 353.9],
  ['ascend-910b3', 20, 294.9],
  ['ascend-910b4', 20, 270.3],
])('%s has %i cube cores and %d TFLOPS', (id, cores, teraflops) => {
  const chip = loadChip(id)
  expect((chip.cores.cube ?? chip.cores.ai).count).toBe(cores)
  expect((cores * 8192 * chip.clockMHz) / chip.units.cube.cycles.Mmad.fp16 / 1e6).toBeCloseTo(teraflops, 1)
})

it('gives every figure of every built-in chip a source', () => {
  for (const id of builtInChipIds()) {
    const unstated = Object.entries(loadChip(id).provenance).filter(
      ([, { note }]) => note === 'the file gives no source',
    )
    expect(unstated.map(([path]) => `${id} ${path}`)).toEqual([])
  }
})

describe("a user's chip file", () => {
  const chipFile = (content: object) =>
    scratchFile('mine.json', JSON.stringify({ extends: 'ascend-910b2', ...content }))

  it('extends a built-in chip and keeps its own name and sources', () => {
    const chip = loadChip(
      chipFile({ links: { hbm: { bytesPerNs: { value: 3000, assumed: 'a what-if' } } }, cache: null }),
    )
    expect(chip).toMatchObject({ id: 'mine', clockMHz: 1800, links: { hbm: { bytesPerNs: 3000 } } })
    expect(chip.cache).toBeUndefined()
    expect(chip.provenance['links.hbm.bytesPerNs']).toEqual({ basis: 'assumed', note: 'a what-if' })
  })

  it.each(['utf8', 'utf16le'] as const)('opens with a byte-order mark in %s', (encoding) => {
    expect(
      loadChip(
        scratchFile('bom.json', Buffer.from('\ufeff{"extends": "ascend-310",\r\n"name": "昇腾"}', encoding)),
      ).name,
    ).toBe('昇腾')
  })

  it.each([
    [{ clockMHz: -1 }, /clockMHz/],
    [{ cores: { vector: { count: 'many' } } }, /cores\.vector\.count/],
    [{ clokMHz: 5 }, /clokMHz/],
    [{ paths: { 'GM>UB': { link: 'ddr' } } }, /paths\.GM>UB\.link: "ddr"/],
    [{ extends: 'ascend-999' }, /ascend-999/],
    [{ extends: './mine.json' }, /leads back/],
  ])('names the field of %j', (content, message) =>
    expect(() => loadChip(chipFile(content))).toThrow(message),
  )
})

it('overrides a figure by its path, and refuses what is no figure', () => {
  expect(loadChip('ascend-310', { 'chip.links.bus.bytesPerNs': '32' }).links.bus.bytesPerNs).toBe(32)
  expect(() => loadChip('ascend-310', { 'links.bsu.bytesPerNs': 1 })).toThrow(
    /no figure links.bsu.bytesPerNs.*bus/,
  )
  expect(() => loadChip('ascend-310', { clockMHz: 'fast' })).toThrow(/clockMHz must be a number/)
  expect(() => loadChip('ascend-310', { clockMHz: 0 })).toThrow(/clockMHz/)
})

import { describe, expect, test } from 'vitest'
import { criticalPath } from '@engine/analysis/costs/critical-path'
import { calculateOccupancy } from '@engine/analysis/waves/calculator'
import { parseResourceUsage } from '@engine/analysis/waves/resource-usage'
import { loadChip } from '@main/catalog/chips'
import { profileRun, profileSource } from '../../support/kernels'

const chip = loadChip('metax-c500')

/** The body of the wave is line 2 of `test.ts`. */
const profileWave = (body, options = {}, launch = '') =>
  profileSource(
    `import { defineKernel } from 'pipescope/maca'; export default defineKernel({ build({ gm, shared }) { const x = gm.input('x', 'fp32', 128), y = gm.output('y', 'fp32', 128), s = shared.array('fp32', 128); return { gridDim: 1, blockDim: 128, registers: 8, ${launch} reference: (i) => ({ y: i.x.toReversed() }), wave(k) { const own = k.lanes((lane) => k.firstThread + lane)\n${body}\n} } } })`,
    { chip: 'metax-c500', ...options },
  )

describe('occupancy', () => {
  test.each([
    [{ registers: 152 }, 12, ['registers']],
    [{ sharedBytes: 20000 }, 12, ['shared memory']],
    [{ scalarRegisters: 100 }, 8, ['scalar registers']],
    [{ threads: 768 }, 24, ['waves']],
    [{ threads: 64 }, 32, ['waves', 'blocks']],
  ])('%o leaves %i waves, limited by %s', (block, waves, limitedBy) => {
    expect(calculateOccupancy(chip, { registers: 16, scalarRegisters: 10, ...block })).toMatchObject({
      waves,
      limitedBy,
    })
  })

  test('the curve against registers steps where 512 no longer divide', () => {
    const wavesAt = (value) =>
      calculateOccupancy(chip, {}).curves.registers.find((point) => point.value === value).waves
    expect([64, 65, 128, 129, 170, 171, 256].map(wavesAt)).toEqual([32, 28, 16, 12, 12, 8, 8])
  })

  test.each([
    [{ registers: 257 }, /257 registers.*256 registers per thread/],
    [{ sharedBytes: 65537 }, /65537 bytes of shared memory.*65536 bytes/],
    [{ threads: 1025 }, /1025 threads.*1024 threads per block/],
    [{ threads: 1024, registers: 129 }, /128 registers per thread for a block of that size/],
  ])('a kernel with %o is refused by name', (params, message) => {
    expect(() => profileRun({ kernel: 'maca/occupancy', params })).toThrow(message)
  })

  test('reports of both compilers are read, kernel by kernel', () => {
    const text = [
      'maca info : Function properties for _Z1av : 400 bytes stack frame',
      'maca info : Used 152 MRegisters, 20 SRegisters, 8192 bytes shared mem',
      'maca info : staticMaxWarps/PEU : 3',
      'ptxas info : Function properties for _Z1bv',
      '    0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads',
      'ptxas info : Used 128 registers, 4096 bytes smem, 392 bytes cmem[0]',
    ].join('\r\n')
    expect(parseResourceUsage(text)).toEqual([
      { name: '_Z1av', registers: 152, scalarRegisters: 20, sharedBytes: 8192, privateBytes: 400 },
      { name: '_Z1bv', registers: 128, sharedBytes: 4096, privateBytes: 0 },
    ])
    expect(() => parseResourceUsage('make: nothing to be done')).toThrow(/no output of --resource-usage/)
  })
})

describe("a user's kernel", () => {
  const reverse = (barrier) =>
    `k.store(s, own, k.load(x, own)); ${barrier}; k.store(y, own, k.load(s, (lane) => 127 - k.firstThread - lane))`

  test('fails its check without the barrier that it needs', () => {
    expect(profileWave(reverse('k.syncthreads()'), { check: true }).summary.check.passed).toBe(true)
    expect(profileWave(reverse(''), { check: true }).summary).toMatchObject({
      check: { passed: false },
      hazards: [
        {
          kind: 'race',
          sides: [
            { pipe: 'wave 0', line: 2 },
            { pipe: 'wave 1', line: 2 },
          ],
        },
      ],
    })
  })

  test('waits 420 cycles for memory and 170 for the cache, on its critical path', () => {
    const { parts } = profileWave('if (k.waveIdx > 0) return; k.store(y, own, k.load(x, own))')
    const { shares } = criticalPath(parts.timeline, parts.steps)
    const waitedCycles = shares.find(({ name }) => name === 'register').ns * 1.125
    expect(waitedCycles).toSatisfy((cycles) => cycles >= 590 && cycles < 600)
    expect(shares.find(({ name }) => name === 'launch').ns).toBeCloseTo(2820)
  })

  test('takes as long as its bytes from the host', () => {
    const { summary } = profileWave('k.scalar(1)', {}, 'hostBytes: 64e6,')
    expect(summary.predictedUs).toBeCloseTo(1000)
    expect(summary.simulatedUs).toBeCloseTo(1002.82)
  })

  test.each([
    ['k.load(x, (lane) => 3 * lane)', /Lane 63 reaches byte 760 of x/],
    ['k.load(x, (lane) => lane / 2)', /index of lane 1 must be a whole number/],
    ['k.load(x, own, 5)', /from 1 to 4, not 5/],
    ["k.store(y, own, k.constant('fp16', 1))", /Cast these fp16 registers/],
    ['k.store(y, own, 3)', /Expected registers/],
  ])('%s is refused at its line', (body, message) => {
    expect(() => profileWave(body)).toThrow(
      expect.objectContaining({
        message: expect.stringMatching(message),
        place: expect.objectContaining({ line: 2 }),
      }),
    )
  })
})

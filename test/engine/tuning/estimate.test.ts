import { describe, expect, it } from 'vitest'
import { RequestTimer } from '@engine/tuning/accuracy/request-timer'
import { operandsOf, operatorText, parseOperator } from '@engine/tuning/estimate/operator'
import { schedule, type CacheMode } from '@engine/tuning/estimate/schedule'
import { openCatalog } from '@main/catalog/open-catalog'

const catalog = openCatalog()
const chip = catalog.chip('ascend-910b2')
const scheduled = (texts: string[], mode: CacheMode = 'sequence') =>
  schedule(
    texts.map((text) => ({ operator: parseOperator(text) })),
    chip,
    mode,
    catalog,
  )
const paramsOf = (text: string) => scheduled([text])[0].request?.params

function timesUs(texts: string[], mode: CacheMode) {
  const timer = new RequestTimer(catalog)
  return scheduled(texts, mode).map(({ request }) => timer.time(request!, chip).timing!.simulatedUs)
}

it("reads a profiler's lists, empty slots included", () => {
  const inputs = operandsOf('"4,8;;2"', 'DT_BF16;FLOAT;INT64', 'NC1HWC0:1;FORMAT_ND;ND')
  const text = operatorText({ type: 'Op', inputs, outputs: operandsOf('N/A', 'N/A', 'N/A') })
  expect(text).toBe('Op bf16[4,8]NC1HWC0 fp32[] int64[2] >')
  expect(parseOperator(text).inputs).toEqual(inputs)
})

describe('what a capture does not record is inferred', () => {
  it.each([
    [
      'MatMulV3 bf16[4096,2048] bf16[1024,2048] > bf16[4096,1024]',
      { k: 2048, transposeA: false, transposeB: true },
    ],
    [
      'MatMulV2 fp32[32,4096] fp32[32,9216] > fp32[4096,9216]',
      { k: 32, transposeA: true, transposeB: false },
    ],
    [
      'MatMul fp16[576,2,16,16]FRACTAL_NZ fp16[576,256,16,16]FRACTAL_NZ > fp32[256,2,16,16]FRACTAL_NZ',
      { m: 32, n: 4096, k: 9216 },
    ],
    [
      'BatchMatMulV2 fp16[8,12,512,64] fp16[8,12,64,256] > fp16[8,12,512,256]',
      { batch: 96, m: 512, n: 256, k: 64 },
    ],
    ['ForeachCopy bf16[8,8] bf16[6] fp32[8,8] fp32[6] >', { n: 70, aType: 'fp32', outType: 'bf16' }],
    ['ForeachZeroInplace fp32[8,8] fp32[6] >', { formula: 'fill', n: 70 }],
    ['ForeachNorm fp32[8,8] fp32[6] fp32[] > fp32[] fp32[]', { fold: 'squares', inner: 70 }],
    [
      'ApplyRotaryPosEmb fp16[1,9,4,64] fp16[1,9,2,64] fp16[1,9,1,64] fp16[1,9,1,64] >',
      { n: 3456, bLength: 576 },
    ],
    // The first layers of AlexNet and ResNet.
    [
      'Conv2D fp16[32,1,224,224,16]NC1HWC0 fp16[121,4,16,16]FRACTAL_Z > fp16[32,4,55,55,16]NC1HWC0',
      { filterWidth: 11, stride: 4 },
    ],
    ['Conv2D fp16[8,3,224,224] fp16[64,3,7,7] > fp16[8,64,112,112]', { filterWidth: 7, stride: 2 }],
    ['ReduceSumD fp32[32,256,169] > fp32[256]', { outer: 32, kept: 256, inner: 169 }],
    ['Transpose fp32[8,30,40,50] int64[4] > fp32[8,40,50,30]', { batch: 8, rows: 30, cols: 2000 }],
    ['LayerNormV4 fp32[9,768] int32[1] fp32[768] fp32[768] > fp32[9,768]', { rows: 9, cols: 768 }],
    [
      'FlashAttentionScore bf16[4096,1,2048] bf16[4096,1,1024] bf16[4096,1,1024] bool[2048,2048] > fp32[1,16,4096,8]',
      { heads: 16, keyHeads: 8, headSize: 128, mask: 'causal' },
    ],
  ])('%s', (text, expected) => expect(paramsOf(text)).toMatchObject(expected))
})

it.each([
  ['Sort fp32[4096] > fp32[4096]', /no model of this type/],
  ['MatMul fp16[3,4] fp16[5,6] > fp16[7,8]', /does not cover/],
  ['Add >', /no shapes/],
  ['Add complex64[4] complex64[4] > complex64[4]', /complex64/],
])('says why %s has no model', (text, reason) => expect(scheduled([text])[0].reason).toMatch(reason))

describe('the cache between tasks', () => {
  const relu = (elements: number) => `Relu fp32[${elements}] > fp32[${elements}]`
  const [fits, tooLarge] = [relu(2 ** 23), relu(2 ** 27)]

  it("gives a task its producer's output, unless it is emptied", () => {
    const [first, second] = timesUs([fits, fits], 'sequence')
    expect(timesUs([fits, fits], 'cold')).toEqual([first, first])
    // 32 MiB cannot come from HBM faster than this.
    expect(first).toBeGreaterThan(2 ** 25 / chip.links.hbm.bytesPerNs / 1000)
    expect(second).toBeLessThan(0.7 * first)
  })

  it('finds the target of every copy that puts a result back', () => {
    const tensor = `fp32[${2 ** 20}]`
    const update = [`Mul ${tensor} fp32[] > ${tensor}`, `TensorMove ${tensor} > ${tensor}`]
    const cached = scheduled([tooLarge, ...update, ...update]).map(({ request }) =>
      request!.start!.cached.flatMap(({ tensor }) => tensor ?? []),
    )
    // The second product reads another stored tensor, and writes where the first one did.
    expect(cached.slice(1)).toEqual([[], ['x', 'y'], ['y'], ['x', 'y']])
  })

  it('loses it to a stream in between', () => {
    const [, , { request }] = scheduled([fits, tooLarge, fits])
    expect(request!.start!.cached.filter(({ tensor }) => tensor)).toEqual([])
  })

  it('helps a loop only while its tensors fit', () => {
    const [cold, warm] = [timesUs([fits, tooLarge], 'cold'), timesUs([fits, tooLarge], 'warm')]
    expect(warm[0]).toBeLessThan(0.7 * cold[0])
    expect(warm[1]).toBeGreaterThan(0.98 * cold[1])
  })

  it('lets the repeats of a layer share their simulations', () => {
    const requests = scheduled(Array(300).fill(fits)).map(({ request }) => JSON.stringify(request))
    expect(new Set(requests).size).toBeLessThan(10)
  })
})

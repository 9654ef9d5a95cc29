import { expect, it } from 'vitest'
import { InputError } from '@engine/errors'
import { ascendSource, profileSource } from '../../support/kernels'

/** The statements are on line 4. */
const kernel = (statements: string, role = 'vector') =>
  ascendSource(`const x = gm.input('x', 'fp16', 1024)
    return { blockDim: 5, ${role}(k) { const ub = () => k.TBuf('UB', 'fp16', 256)
    ${statements} } }`)

it.each([
  [
    'a full buffer',
    "k.TBuf('UB', 'fp16', 98_000); k.TBuf('UB', 'fp32', 256)",
    /UB is full.*1024 bytes.*196000.*196608/,
  ],
  ['a misaligned address', 'k.DataCopy(ub().at(3), x, 16)', /Address 6 in UB is misaligned.*32 bytes/],
  ['a misaligned length', 'k.DataCopy(ub(), x, 17)', /34 bytes is misaligned.*32 bytes/],
  ['an illegal path', 'k.DataCopy(x, x, 16)', /no path from GM to GM/],
  ['a memory of the other core', "k.TBuf('L0A', 'fp16', 16)", /vector core .* has no L0A/],
  ['a pipe of the other core', "k.SetFlag('M_V')", /has no pipe M/],
  [
    'a copy past its tensor',
    'k.DataCopy(ub(), x.at(1000), 32)',
    /ends at byte 2064.*tensor x ends at byte 2048/,
  ],
  ['a vector past its buffer', 'k.Duplicate(ub(), 0, { repeat: 3 })', /ends at byte 768.*512/],
  ['too many repeats', 'k.Duplicate(ub(), 0, { repeat: 256, dstRepStride: 0 })', /repeat must be .* to 255/],
  ['a vector operand in GM', 'k.Add(ub(), x, x, 16)', /Add needs this operand in UB/],
  ['a missing precision', "const b = ub().as('bf16'); k.Exp(b, b, 16)", /no Exp for bf16/],
  ['an event id out of range', "k.SetFlag('MTE2_V', 8)", /from 0 to 7, not 8/],
  [
    'a full queue',
    "const q = k.TQue('VECIN', 1, 'fp16', 16); q.AllocTensor(); q.AllocTensor()",
    /queue is full/,
  ],
  ['an empty queue', "k.TQue('VECIN', 1, 'fp16', 16).DeQue()", /empty queue/],
  ['a throw', "throw new Error('mine')", /threw: mine/],
  ['a misspelt call', 'k.Ad(1)', /k.Ad is not a function/],
  ['an undefined value', 'const n = undefined.length', /Cannot read properties/],
  ['endless recursion', 'const f = () => { f() }; f()', /call stack/],
  ['a syntax error', 'const = 3', /Syntax error/],
])('names the line and the cause of %s', (_, statements, cause) => {
  const run = () => profileSource(kernel(statements))
  expect(run).toThrow(InputError)
  expect(run).toThrow(/^test\.ts:4: /)
  expect(run).toThrow(cause)
})

it('names each stuck pipe of a deadlock, with its flag and its line', () => {
  const source = kernel(
    "k.WaitFlag('MTE2_V', 1); k.SetFlag('V_MTE3')\n k.WaitFlag('V_MTE3')\n k.PipeBarrier('ALL')",
  )
  const run = () => profileSource(source)
  expect(run).toThrow('V waits for flag MTE2_V #1 at test.ts:4 (vector 0, vector 1, vector 2 and 2 more)')
  expect(run).toThrow('MTE3 waits for flag V_MTE3 #0 at test.ts:5')
  expect(run).toThrow('S waits for the pipes to drain at PipeBarrier ALL at test.ts:6')
})

it('names a cross-core barrier that one core never joins', () => {
  expect(() => profileSource(kernel('if (k.GetBlockIdx() > 0) k.SyncAll()'))).toThrow(
    'waits for cross-core SyncAll at test.ts:4 (vector 1,',
  )
})

it('refuses imports other than dialects and relative files', () => {
  expect(() => profileSource("\nimport fs from 'node:fs'; fs.x")).toThrow(
    /test.ts:2: Cannot import "node:fs"/,
  )
  expect(() => profileSource('export const a = 1')).toThrow(/export default defineKernel/)
})

import { afterAll, expect, it } from 'vitest'
import { JobPool } from '@main/jobs/pool'
import { Store } from '@main/store/store'
import { ascendSource } from '../support/kernels'
import { scratchStore } from '../support/scratch'

const storeFile = scratchStore()
const pool = new JobPool(storeFile)
afterAll(() => pool.close())

const profile = (statements: string, options = {}, limits = {}) => {
  const request = {
    kernel: 'k.ts',
    source: ascendSource(`return { blockDim: 1, vector(k) { ${statements} } }`),
  }
  return pool.run<any>('profile', [{ request }], options, limits)
}

it.each([
  ['spins', 'while (true) {}', { stallSeconds: 1 }, /issued no instruction for 1 s/],
  ['never ends', 'while (true) k.Nop()', { runSeconds: 1 }, /time limit of 1 s/],
  [
    'eats objects',
    'const all = []; while (true) all.push({ a: Math.random() })',
    { memoryMiB: 200, stallSeconds: 100 },
    /more than 200 MiB/,
  ],
  [
    'eats buffers',
    'const all = []; while (true) all.push(new Uint8Array(1e6).fill(1))',
    { memoryMiB: 200, stallSeconds: 100 },
    /more than 200 MiB/,
  ],
  ['exits', 'process.exit(3)', {}, /ended before it was done/],
])('ends a kernel that %s', (_, statements, limits, message) =>
  expect(profile(statements, {}, limits)).rejects.toThrow(message),
)

it('cancels a run once it reports progress', async () => {
  const cancellation = new AbortController()
  const running = profile('while (true) k.Nop()', {
    signal: cancellation.signal,
    onProgress: () => cancellation.abort(),
  })
  await expect(running).rejects.toMatchObject({ name: 'AbortError' })
})

it('starts a job that waits behind cancelled ones', async () => {
  const cancellation = new AbortController()
  const spinning = Array.from({ length: pool.threadCount + 2 }, () =>
    profile('while (true) {}', { signal: cancellation.signal }),
  )
  const waiting = pool.run<any>('describe-kernels', [{ kernel: 'ascend/add' }])
  setTimeout(() => cancellation.abort(), 500)
  expect((await Promise.allSettled(spinning)).every(({ status }) => status === 'rejected')).toBe(true)
  expect(await waiting).toMatchObject([{ id: 'ascend/add' }])
})

it('carries on afterwards, with nothing half-made in the store', async () => {
  const ids = await profile('k.Nop()')
  const store = new Store(storeFile)
  expect(store.list().map(({ run }) => run)).toEqual(ids)
  store.close()
})

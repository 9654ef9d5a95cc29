import Sqlite from 'better-sqlite3'
import { spawn, spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { describe, expect, test, vi } from 'vitest'
import { migrate, MIGRATIONS } from '@main/store/migrations'
import { Store } from '@main/store/store'
import { CLI, commandLine } from '../support/cli'
import { slice } from '../support/import'
import { scratchFile, scratchStore } from '../support/scratch'
import { serve } from '../support/serve'

const runNamed = (name: string): any => ({
  summary: { name, origin: 'measured', durationUs: 1, repairs: [], warnings: [] },
  parts: { sources: [{ path: 'k.ts', text: name }] },
})

function storeWith(...names: string[]) {
  const store = new Store(scratchStore())
  store.save(names.map(runNamed))
  store.close()
  return store.file
}

function using<T>(file: string, work: (store: Store) => T) {
  const store = new Store(file)
  try {
    return work(store)
  } finally {
    store.close()
  }
}

const namesIn = (file: string) => using(file, (store) => store.list().map(({ name }) => name))
const beside = (file: string, pattern: RegExp) =>
  readdirSync(dirname(file))
    .filter((name) => pattern.test(name))
    .map((name) => join(dirname(file), name))

function integrityOf(file: string) {
  const database = new Sqlite(file)
  const result = database.pragma('integrity_check', { simple: true })
  database.close()
  return result
}

/** Random args do not compress, so storing this takes many pages. */
const bulkyTrace = (events: number) =>
  scratchFile(
    'bulky.json',
    JSON.stringify(
      Array.from({ length: events }, (_, at) =>
        slice('op', at, 1, { args: { noise: randomBytes(6000).toString('base64') } }),
      ),
    ),
  )

describe('the library', () => {
  test('keeps tags, a note and a baseline', () => {
    const cli = commandLine(storeWith('a', 'b'))
    cli.json('tag', 'a', 'nightly', "it's", 'nightly')
    cli.json('note', 'a', 'first\nsecond')
    cli.json('baseline', 'a')
    expect(cli.json('runs', '--tag', "it's")).toMatchObject([
      { run: 'r1', tags: ['nightly', "it's"], note: 'first\nsecond', isBaseline: true },
    ])
    using(cli.store, (store) => {
      store.setBaseline('b')
      expect(store.list().map(({ isBaseline }) => isBaseline)).toEqual([false, true])
      expect(store.summary('baseline').run).toBe('r2')
    })
  })

  test('undoes the last delete, and forgets one after a week', () =>
    using(storeWith('a', 'b', 'c'), (store) => {
      vi.setSystemTime('2030-01-01')
      store.delete(['a'])
      vi.setSystemTime('2030-01-02')
      store.delete(['b', 'r3'])
      expect(() => store.open('r2')).toThrow('in the trash')
      expect(store.restore()).toEqual(['r2', 'r3'])
      expect(store.open('b').part('sources')).toEqual([{ path: 'k.ts', text: 'b' }])
      vi.setSystemTime('2030-01-09')
      store.delete(['c'])
      vi.useRealTimers()
      expect(store.listTrash().map(({ name }) => name)).toEqual(['c'])
      expect(() => store.restore(['r3', 'r1'])).toThrow('"r1"')
      store.purge(['r2', 'r3'])
      expect([store.list().length, store.listTrash().length]).toEqual([1, 0])
    }))
})

describe('a store', () => {
  test.each([
    ['cut short', (bytes: Buffer) => bytes.subarray(0, 40_000)],
    ['without its header', (bytes: Buffer) => bytes.fill(0, 0, 100)],
    ['with its tables overwritten', (bytes: Buffer) => bytes.fill(0xa5, 65_536)],
  ])('%s is set aside unchanged, and the user is told', (_, damage) => {
    const cli = commandLine(storeWith('a'))
    const damaged = damage(readFileSync(cli.store))
    writeFileSync(cli.store, damaged)
    const { status, stderr } = cli.run('import', bulkyTrace(1))
    const [aside] = beside(cli.store, /damaged-\w+-\w+$/)
    expect([status, stderr]).toEqual([0, expect.stringContaining(`set aside as ${aside}`)])
    expect(readFileSync(aside).equals(damaged)).toBe(true)
    expect(namesIn(cli.store)).toEqual(['bulky.json'])
    expect(using(cli.store, (store) => store.setting('notice'))).toContain(aside)
  })

  test.each(['x', 'my thesis\n'.repeat(500)])(
    'that is some other file is refused and left in place',
    (text) => {
      const file = scratchFile('notes.txt', text)
      expect(() => new Store(file)).toThrow('not a Pipescope store')
      expect([readFileSync(file, 'utf8'), beside(file, /./)]).toEqual([text, [file]])
    },
  )

  test('from a newer version is refused by name', () => {
    const file = storeWith('a')
    new Sqlite(file).exec('PRAGMA user_version = 99').close()
    const before = readFileSync(file)
    expect(commandLine(file).refusal('runs')).toContain(`${file} has store format 99, from a newer Pipescope`)
    expect(readFileSync(file).equals(before)).toBe(true)
  })

  test('is backed up before a migration, and unchanged by one that fails', () => {
    const database = new Sqlite(storeWith('a'))
    const rename = "UPDATE runs SET name = 'migrated'"
    const name = () => database.prepare('SELECT name FROM runs').pluck().get()
    expect(() => migrate(database, [...MIGRATIONS, `${rename}; DROP TABLE absent`])).toThrow('absent')
    expect(name()).toBe('a')
    migrate(database, [...MIGRATIONS, rename])
    expect([name(), database.pragma('user_version', { simple: true })]).toEqual([
      'migrated',
      MIGRATIONS.length + 1,
    ])
    database.close()
    expect(beside(database.name, /\.format-/).map(namesIn)).toEqual([['a'], ['a']])
  })

  test('loses nothing when the process is killed during a write', async () => {
    const trace = bulkyTrace(4000)
    const file = storeWith('before')
    for (const loggedBytes of [1, 4 << 20]) {
      const child = spawn(process.execPath, [CLI, 'import', trace, '--store', file], { stdio: 'ignore' })
      const exited = once(child, 'exit')
      while (
        child.exitCode === null &&
        (statSync(`${file}-wal`, { throwIfNoEntry: false })?.size ?? 0) < loggedBytes
      )
        await setImmediate()
      child.kill('SIGKILL')
      await exited
      expect(integrityOf(file)).toBe('ok')
      using(file, (store) => {
        const [first, ...imported] = store.list()
        expect(store.open(first.run).part('sources')[0].text).toBe('before')
        for (const { run } of imported) expect(store.open(run).part('args').record).toHaveLength(4000)
      })
    }
  })

  test.skipIf(process.platform === 'win32')('loses nothing when the disk fills', () => {
    const cli = commandLine(storeWith('before'))
    const trace = bulkyTrace(500)
    const command = [process.execPath, CLI, 'import', trace, '--store', cli.store]
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 1000 && exec "$@"', 'sh', ...command], {
      encoding: 'utf8',
    })
    expect([status, stderr]).toEqual([2, expect.stringContaining('Is the disk full? Nothing was stored.')])
    expect([integrityOf(cli.store), namesIn(cli.store)]).toEqual(['ok', ['before']])
    expect(cli.json('import', trace).runs).toMatchObject([{ slices: 500 }])
  })

  test('serves the app and the command line at once, from its first moment', async () => {
    const file = scratchStore()
    // The store is in the folder that is imported, where reading it would drop the importer's locks.
    const folder = dirname(scratchFile('trace.json', readFileSync(bulkyTrace(100)), dirname(file)))
    const exits = [1, 2, 3].map(() =>
      once(
        spawn(process.execPath, [CLI, 'import', folder, '--store', file], {
          stdio: ['ignore', 'ignore', 'inherit'],
        }),
        'exit',
      ),
    )
    const server = await serve(file)
    const ask = async (method: string, input: object) => {
      const response = await fetch(`http://127.0.0.1:${server.port}/api/${method}`, {
        method: 'POST',
        headers: { authorization: `Bearer ${server.token}` },
        body: JSON.stringify(input),
      })
      return JSON.parse((await response.text()).trim().split('\n').at(-1))
    }
    try {
      await Promise.all([1, 2].map(() => ask('importPaths', { paths: [folder] })))
      expect((await Promise.all(exits)).map(([code]) => code)).toEqual([0, 0, 0])
      expect((await ask('listRuns', {})).value.map(({ slices }) => slices)).toEqual(Array(5).fill(100))
    } finally {
      await server.stop()
    }
    expect(integrityOf(file)).toBe('ok')
  })
})

import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { parseLaunch } from '@main/desktop/arguments'
import { Channel } from '@main/desktop/channels'
import { PageRequests, serveWindow } from '@main/desktop/ipc'
import { Workbench } from '@main/workbench/workbench'
import { scratchFile, scratchStore } from '../support/scratch'

/** Stands in for Electron alone: every message is cloned and arrives in a later turn, as between processes. */
const electron = await vi.hoisted(async () => {
  const { EventEmitter } = await import('node:events')
  const { setImmediate: later } = await import('node:timers/promises')
  const handlers = new Map()
  const carry = <T>(value: T) => later(structuredClone(value))
  const page = {
    mainFrame: {},
    on: () => {},
    isDestroyed: () => false,
    send: (channel, ...args) => void carry(args).then((sent) => ipcRenderer.emit(channel, {}, ...sent)),
  }
  const ownEvent = { sender: page, senderFrame: page.mainFrame }
  const invokeAs = async (event, channel, ...args) =>
    carry(await handlers.get(channel)(event, ...(await carry(args))))
  const ipcMain = Object.assign(new EventEmitter(), {
    handle: (channel, handler) => handlers.set(channel, handler),
  })
  const ipcRenderer = Object.assign(new EventEmitter(), {
    invoke: (channel, ...args) => invokeAs(ownEvent, channel, ...args),
    send: (channel, ...args) => void carry(args).then((sent) => ipcMain.emit(channel, ownEvent, ...sent)),
  })
  const contextBridge = { exposeInMainWorld: (name, api) => vi.stubGlobal(name, api) }
  return {
    page,
    invokeAs,
    ipcMain,
    ipcRenderer,
    contextBridge,
    dialog: { showOpenDialog: vi.fn() },
    webUtils: {},
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: vi.fn() },
  }
})
vi.mock('electron', () => electron)

const workbench = new Workbench(scratchStore())
const traceOf = (slices: number) =>
  scratchFile(
    'trace.json',
    JSON.stringify(
      Array.from({ length: slices }, (_, ts) => ({ ph: 'X', name: 'op', pid: 1, tid: 1, ts, dur: 1 })),
    ),
  )
const longTrace = traceOf(300_000)
const strangers = {
  'another window': { sender: {}, senderFrame: electron.page.mainFrame },
  'a frame inside the page': { sender: electron.page, senderFrame: {} },
}
const requests = new PageRequests()
let api: typeof import('@renderer/api')

beforeAll(async () => {
  serveWindow({ webContents: electron.page } as any, workbench, requests)
  await import('@main/desktop/preload')
  api = await import('@renderer/api')
})
afterAll(() => workbench.close())

test('values arrive as they do over HTTP, and reactive input is accepted', async () => {
  const { reactive } = await import('vue')
  const { runs } = await api.call('importPaths', reactive({ paths: [traceOf(3)] }))
  const [{ run }] = runs
  expect(await api.call('sliceFacts', { run, slice: 2 })).toMatchObject({
    name: 'op',
    startNs: 2000,
    durNs: 1000,
  })
  const viewport = await api.call('viewport', { run, startNs: 0, resolution: 4, buckets: 200, rows: [0] })
  expect(viewport.rows[0].count).toEqual([1, 1, 1])
  expect(viewport).toEqual(JSON.parse(JSON.stringify(viewport)))
})

test('progress reaches the call that it belongs to', async () => {
  const [own, other] = [vi.fn(), vi.fn()]
  await Promise.all([
    api.call('importPaths', { paths: [longTrace] }, { onProgress: own }),
    api.call('listRuns', {}, { onProgress: other }),
  ])
  expect(own).toHaveBeenCalledWith(expect.objectContaining({ stage: expect.any(String) }))
  expect(other).not.toHaveBeenCalled()
})

test('a cancelled call ends its job and stores nothing', async () => {
  const before = await api.call('listRuns', {})
  const cancellation = new AbortController()
  const options = { signal: cancellation.signal, onProgress: () => cancellation.abort() }
  await expect(api.call('importPaths', { paths: Array(8).fill(longTrace) }, options)).rejects.toMatchObject({
    failure: { kind: 'cancelled' },
  })
  expect(await api.call('listRuns', {})).toEqual(before)
})

test('a failure keeps its kind and message, and has no stack', async () => {
  const error = await api.call('getRun', { run: 'r999' }).catch((error) => error)
  expect(error).toBeInstanceOf(api.CallError)
  expect(error.failure).toEqual({ kind: 'input', message: expect.stringContaining('no run "r999"') })
  await expect(api.call('getRun', { run: 1 } as any)).rejects.toThrow('Bad input to getRun: run')
})

test.each(Object.entries(strangers))('%s can neither call nor open the dialog', async (_, event) => {
  const input = { key: 'theme', value: 'dark' }
  expect(await electron.invokeAs(event, Channel.call, 1, 'setPreference', input)).toMatchObject({
    failure: { message: 'This frame may not call the workbench.' },
  })
  expect(await api.call('getPreference', { key: 'theme' })).toEqual({ value: '' })
  expect(await electron.invokeAs(event, Channel.choosePaths, 'files')).toEqual([])
  expect(electron.dialog.showOpenDialog).not.toHaveBeenCalled()
})

test('a stranger cannot cancel the page’s call', async () => {
  const cancelAsStranger = () => electron.ipcMain.emit(Channel.cancel, strangers['another window'], -1)
  const outcome = await api.desktop.call(-1, 'importPaths', { paths: [longTrace] }, cancelAsStranger)
  expect(outcome).toMatchObject({ value: { runs: [{ slices: 300_000 }] } })
})

test('the dialog gives the chosen paths', async () => {
  electron.dialog.showOpenDialog.mockResolvedValue({ filePaths: ['/captures/rank0'] })
  expect(await api.desktop.choosePaths('folders')).toEqual(['/captures/rank0'])
  expect(electron.dialog.showOpenDialog.mock.lastCall[1].properties).toContain('openDirectory')
})

test('files from the launch wait for the page, and a menu choice comes back to it', async () => {
  const listener = vi.fn()
  requests.send({ open: ['/captures/a'] })
  api.desktop.onRequest(listener)
  await vi.waitFor(() => expect(listener).toHaveBeenCalledWith({ open: ['/captures/a'] }))

  api.desktop.setMenu([{ label: 'Tools', submenu: [{ label: 'Inspect', role: 'toggleDevTools' }] }])
  api.desktop.setMenu([{ label: 'File', submenu: [{ label: 'R&D', id: 'recent' }, {}] }])
  await vi.waitFor(() => expect(electron.Menu.setApplicationMenu).toHaveBeenCalledOnce())
  const [item, separator] = electron.Menu.setApplicationMenu.mock.lastCall[0].at(-1).submenu
  expect([item.label, separator.type]).toEqual(['R&&D', 'separator'])
  item.click()
  await vi.waitFor(() => expect(listener).toHaveBeenCalledWith({ menuItem: 'recent' }))
})

test('the launch arguments give the files and the store, packaged or not', () => {
  const launch = { store: '/home/s.db', paths: ['/home/a b.json'] }
  expect(parseLaunch(['pipescope', '--no-sandbox', 'a b.json', '--store', 's.db'], true, '/home')).toEqual(
    launch,
  )
  expect(parseLaunch(['electron', '--inspect=0', '.', '--store=s.db', 'a b.json'], false, '/home')).toEqual(
    launch,
  )
})

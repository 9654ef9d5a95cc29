import { app, type BrowserWindow } from 'electron'
import { join } from 'node:path'
import { defaultStoreFile, rendererFolder } from '../locations'
import { Workbench } from '../workbench/workbench'
import { parseLaunch } from './arguments'
import { PageRequests, serveWindow } from './ipc'
import { createWindow } from './window'

const launch = parseLaunch(process.argv, app.isPackaged, process.cwd())
const workbench = new Workbench(launch.store ?? defaultStoreFile())
const requests = new PageRequests()
let window: BrowserWindow | undefined

function openPaths(paths: string[]): void {
  if (paths.length > 0) requests.send({ open: paths })
  if (window?.isMinimized()) window.restore()
  window?.focus()
}

async function openWindow(): Promise<void> {
  const developmentUrl = app.isPackaged ? undefined : process.env.ELECTRON_RENDERER_URL
  window = createWindow(developmentUrl)
  window.on('closed', () => (window = undefined))
  serveWindow(window, workbench, requests)
  await (developmentUrl
    ? window.loadURL(developmentUrl)
    : window.loadFile(join(rendererFolder, 'index.html')))
}

// A second launch hands its files to the first. One with a store of its own is a separate instance.
if (launch.store || app.requestSingleInstanceLock({ paths: launch.paths })) {
  app.on('second-instance', (_event, _argv, _cwd, data) =>
    openPaths((data as { paths?: string[] } | null)?.paths ?? []),
  )
  // macOS sends this before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault()
    openPaths([path])
  })
  app.on('window-all-closed', () => app.quit())
  // Running jobs are ended first. A run is stored in one transaction, so none is left half-made.
  app.once('will-quit', (event) => {
    event.preventDefault()
    void workbench.close().finally(() => app.exit())
  })
  openPaths(launch.paths)
  // Not awaited: Electron becomes ready only after this module has finished loading.
  void app.whenReady().then(openWindow)
} else {
  app.quit()
}

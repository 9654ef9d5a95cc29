import { app, BrowserWindow } from 'electron'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { defaultStoreFile, preloadFile, rendererFolder } from '../locations'
import { Workbench } from '../workbench/workbench'
import { serveWindow } from './ipc'

const { store } = parseArgs({
  args: process.argv.slice(1),
  options: { store: { type: 'string' } },
  strict: false,
}).values
const workbench = new Workbench(typeof store === 'string' ? store : defaultStoreFile())

async function openWindow(): Promise<void> {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    title: 'Pipescope',
    webPreferences: { preload: preloadFile, contextIsolation: true, sandbox: true, nodeIntegration: false },
  })
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  window.webContents.on('will-navigate', (event) => event.preventDefault())
  serveWindow(window, workbench)
  const developmentUrl = app.isPackaged ? undefined : process.env.ELECTRON_RENDERER_URL
  if (developmentUrl) await window.loadURL(developmentUrl)
  else await window.loadFile(join(rendererFolder, 'index.html'))
}

app.on('window-all-closed', () => void workbench.close().finally(() => app.quit()))
// Not awaited: Electron becomes ready only after this module has finished loading.
void app.whenReady().then(openWindow)

import { BrowserWindow } from 'electron'
import { preloadFile } from '../locations'

const NETWORK_URLS = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*']

/** A sandboxed window that can show only the app. `developmentUrl` is the one address it may reach. */
export function createWindow(developmentUrl: string | undefined): BrowserWindow {
  const window = new BrowserWindow({
    name: 'main',
    windowStatePersistence: true,
    width: 1440,
    height: 900,
    minWidth: 960,
    minHeight: 600,
    title: 'Pipescope',
    // The spell checker would download its dictionaries.
    webPreferences: {
      preload: preloadFile,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  const { webContents } = window
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  webContents.on('will-navigate', (event) => event.preventDefault())
  webContents.on('will-attach-webview', (event) => event.preventDefault())

  const { session } = webContents
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write'
  session.setPermissionRequestHandler((_page, permission, answer) => answer(isAllowed(permission)))
  session.setPermissionCheckHandler((_page, permission) => isAllowed(permission))
  session.webRequest.onBeforeRequest({ urls: NETWORK_URLS }, ({ url }, answer) =>
    answer({ cancel: !developmentUrl || new URL(url).host !== new URL(developmentUrl).host }),
  )
  return window
}

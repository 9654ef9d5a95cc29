import { dialog, ipcMain, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron'
import type { Outcome } from '../workbench/protocol'
import type { Workbench } from '../workbench/workbench'
import { Channel } from './channels'

/** Answers the calls of the window's own page, and of no other frame. */
export function serveWindow(window: BrowserWindow, workbench: Workbench): void {
  const page = window.webContents
  const running = new Map<unknown, AbortController>()
  const isOurs = (event: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    event.sender === page && event.senderFrame === page.mainFrame

  ipcMain.handle(
    Channel.call,
    async (event, callId: unknown, method: unknown, input: unknown): Promise<Outcome> => {
      if (!isOurs(event))
        return { failure: { kind: 'input', message: 'This frame may not call the workbench.' } }
      const cancellation = new AbortController()
      running.set(callId, cancellation)
      const outcome = await workbench.answer(String(method), input, {
        signal: cancellation.signal,
        onProgress(progress) {
          if (!page.isDestroyed()) page.send(Channel.progress, callId, progress)
        },
      })
      if (running.get(callId) === cancellation) running.delete(callId)
      return outcome
    },
  )

  ipcMain.on(Channel.cancel, (event, callId: unknown) => {
    if (isOurs(event)) running.get(callId)?.abort()
  })

  ipcMain.handle(Channel.choosePaths, async (event, kind: unknown): Promise<string[]> => {
    if (!isOurs(event)) return []
    const target = kind === 'folders' ? 'openDirectory' : 'openFile'
    return (await dialog.showOpenDialog(window, { properties: [target, 'multiSelections'] })).filePaths
  })
}

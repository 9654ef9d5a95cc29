import { dialog, ipcMain, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron'
import type { DesktopRequest, Outcome } from '../workbench/protocol'
import type { Workbench } from '../workbench/workbench'
import { Channel } from './channels'
import { setMenu } from './menu'

/** Holds requests, such as the files that the app was started with, until the page listens. */
export class PageRequests {
  private readonly waiting: DesktopRequest[] = []
  private deliver: ((request: DesktopRequest) => void) | undefined

  send(request: DesktopRequest): void {
    if (this.deliver) this.deliver(request)
    else this.waiting.push(request)
  }

  connect(deliver: (request: DesktopRequest) => void): void {
    this.deliver = deliver
    this.waiting.splice(0).forEach(deliver)
  }
}

/** Answers the calls of the window's own page, and of no other frame. */
export function serveWindow(window: BrowserWindow, workbench: Workbench, requests: PageRequests): void {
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

  ipcMain.on(Channel.setMenu, (event, menus: unknown) => {
    if (isOurs(event)) setMenu(menus, (menuItem) => requests.send({ menuItem }))
  })

  ipcMain.on(Channel.listening, (event) => {
    if (isOurs(event))
      requests.connect((request) => page.isDestroyed() || page.send(Channel.request, request))
  })

  // Ends what a job started outside its thread too, such as a capture on a server.
  page.on('destroyed', () => running.forEach((cancellation) => cancellation.abort()))

  ipcMain.handle(Channel.choosePaths, async (event, kind: unknown): Promise<string[]> => {
    if (!isOurs(event)) return []
    const target = kind === 'folders' ? 'openDirectory' : 'openFile'
    return (await dialog.showOpenDialog(window, { properties: [target, 'multiSelections'] })).filePaths
  })
}

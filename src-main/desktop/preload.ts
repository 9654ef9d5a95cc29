import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { DesktopBridge, DesktopRequest, Progress } from '../workbench/protocol'
import { Channel } from './channels'

const progressListeners = new Map<number, (progress: Progress) => void>()
ipcRenderer.on(Channel.progress, (_event, callId: number, progress: Progress) =>
  progressListeners.get(callId)?.(progress),
)

const bridge: DesktopBridge = {
  call(callId, method, input, onProgress) {
    progressListeners.set(callId, onProgress)
    return ipcRenderer
      .invoke(Channel.call, callId, method, input)
      .finally(() => progressListeners.delete(callId))
  },
  cancel: (callId) => ipcRenderer.send(Channel.cancel, callId),
  choosePaths: (kind) => ipcRenderer.invoke(Channel.choosePaths, kind),
  pathOfFile: (file) => webUtils.getPathForFile(file),
  setMenu: (menus) => ipcRenderer.send(Channel.setMenu, menus),
  onRequest(listener) {
    ipcRenderer.on(Channel.request, (_event, request: DesktopRequest) => listener(request))
    ipcRenderer.send(Channel.listening)
  },
}

contextBridge.exposeInMainWorld('pipescopeDesktop', bridge)

import type { SourcePlace } from '@engine/errors'

export interface Progress {
  stage: string
  /** From 0 to 1, where it is known. */
  fraction?: number
}

export interface CallOptions {
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}

/** An error in a form that crosses threads, IPC and HTTP. */
export interface Failure {
  kind: 'input' | 'cancelled' | 'internal'
  message: string
  place?: SourcePlace
  stack?: string
}

export type Outcome = { value: unknown } | { failure: Failure }

/** A line of the native menu. One without a label is a separator. */
export interface MenuEntry {
  label?: string
  /** Comes back as `menuItem` when the line is chosen. */
  id?: string
  accelerator?: string
  /** One of Electron's own actions, such as `copy`. */
  role?: string
  submenu?: MenuEntry[]
}

/** What the system asks of the page. */
export type DesktopRequest = { open: string[] } | { menuItem: string }

/** What the preload gives the page. Only data and functions cross Electron's context bridge. */
export interface DesktopBridge {
  call(
    callId: number,
    method: string,
    input: unknown,
    onProgress: (progress: Progress) => void,
  ): Promise<Outcome>
  cancel(callId: number): void
  /** Shows the system's dialog. The list is empty if the user backs out. */
  choosePaths(kind: 'files' | 'folders'): Promise<string[]>
  pathOfFile(file: File): string
  setMenu(menus: MenuEntry[]): void
  /** Requests made before this is called are kept for it. */
  onRequest(listener: (request: DesktopRequest) => void): void
}

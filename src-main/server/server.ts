import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname, join } from 'node:path'
import { json } from 'node:stream/consumers'
import { InputError, messageOf } from '@engine/errors'
import { discardUploads, receiveUpload } from '../import/uploads'
import { rendererFolder } from '../locations'
import type { Workbench } from '../workbench/workbench'
import { Access } from './access'

const MAX_CALL_BYTES = 16 << 20
const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
}

export interface RunningServer {
  /** Includes the token. */
  url: string
  port: number
  token: string
  close(): Promise<void>
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(reason)
}

/** Answers with JSON lines: any number of `{progress}`, then `{value}` or `{failure}`. Hanging up cancels. */
async function answerCall(
  workbench: Workbench,
  method: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (!(Number(request.headers['content-length']) <= MAX_CALL_BYTES)) {
    return refuse(response, 413, `A call needs a Content-Length of at most ${MAX_CALL_BYTES} bytes.`)
  }
  const input = await json(request).catch(() => undefined)
  if (input === undefined) return refuse(response, 400, 'The body is not JSON.')
  const hangUp = new AbortController()
  response.on('close', () => hangUp.abort())
  response.writeHead(200, { 'Content-Type': 'application/x-ndjson' })
  const outcome = await workbench.answer(method, input, {
    signal: hangUp.signal,
    onProgress: (progress) => response.write(`${JSON.stringify({ progress })}\n`),
  })
  response.end(`${JSON.stringify(outcome)}\n`)
}

/** `target` is `<uploadId>/<path>`, the path percent-encoded. */
async function answerUpload(
  target: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const [uploadId, ...path] = target.split('/')
  await receiveUpload(
    uploadId,
    decodeURIComponent(path.join('/')),
    request,
    Number(request.headers['content-length'] ?? 0),
  )
  response.writeHead(204).end()
}

async function sendFile(pathname: string, response: ServerResponse): Promise<void> {
  // URL parsing has removed every "..", and nothing is percent-decoded here.
  const file = join(rendererFolder, pathname === '/' ? 'index.html' : pathname)
  const content = await readFile(file).catch(() => undefined)
  if (!content) return refuse(response, 404, 'Not found.')
  response
    .writeHead(200, { 'Content-Type': CONTENT_TYPES[extname(file)] ?? 'application/octet-stream' })
    .end(content)
}

/** Serves the app on loopback. Port 0 takes any free port. */
export async function startServer(workbench: Workbench, wantedPort: number): Promise<RunningServer> {
  const access = new Access()

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = new URL(request.url ?? '/', 'http://localhost')
    response.setHeader('X-Content-Type-Options', 'nosniff')
    response.setHeader('X-Frame-Options', 'DENY')
    response.setHeader('Referrer-Policy', 'same-origin')
    const refusal = access.refusal(request, url)
    if (refusal) return refuse(response, refusal.status, refusal.reason)
    if (url.searchParams.has('token')) response.setHeader('Set-Cookie', access.cookie)
    if (request.method === 'POST' && url.pathname.startsWith('/api/')) {
      return answerCall(workbench, url.pathname.slice('/api/'.length), request, response)
    }
    if (request.method === 'POST' && url.pathname.startsWith('/upload/')) {
      return answerUpload(url.pathname.slice('/upload/'.length), request, response)
    }
    return request.method === 'GET'
      ? sendFile(url.pathname, response)
      : refuse(response, 405, 'Method not allowed.')
  }

  // No time limit on a request: gigabytes may come through a slow tunnel.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    route(request, response).catch((error) =>
      response.headersSent ? response.destroy() : refuse(response, 400, messageOf(error)),
    )
  })
  await once(server.listen(wantedPort, '127.0.0.1'), 'listening').catch((error) => {
    throw new InputError(`Cannot listen on port ${wantedPort}: ${messageOf(error)}.`)
  })
  const { port } = server.address() as AddressInfo
  return {
    url: `http://127.0.0.1:${port}/?token=${access.token}`,
    port,
    token: access.token,
    async close() {
      server.close().closeAllConnections()
      await once(server, 'close')
      await discardUploads()
    },
  }
}

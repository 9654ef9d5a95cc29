import { request } from 'node:http'
import { text } from 'node:stream/consumers'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { scratchStore } from '../support/scratch'
import { serve } from '../support/serve'

let server: Awaited<ReturnType<typeof serve>>
beforeAll(async () => void (server = await serve(scratchStore())))
afterAll(() => server.stop())

/** Always connects to our own server, whatever the headers say. */
function send(path: string, headers = {}, body?: string): Promise<{ status; headers; body }> {
  return new Promise((resolve, reject) => {
    const method = body === undefined ? 'GET' : 'POST'
    request({ host: '127.0.0.1', port: server.port, path, method, headers }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    )
      .on('error', reject)
      .end(body)
  })
}

const bearer = () => ({ authorization: `Bearer ${server.token}` })
const listRuns = (headers) => send('/api/listRuns', headers, '{}')

test('neither the page nor a call is served without the token', async () => {
  const wrong = 'x'.repeat(server.token.length)
  expect((await send('/')).status).toBe(401)
  expect((await send(`/?token=${wrong}`)).status).toBe(401)
  expect((await listRuns({})).status).toBe(401)
  expect((await listRuns({ authorization: `Bearer ${wrong}` })).status).toBe(401)
  expect((await listRuns(bearer())).body).toBe('{"value":[]}\n')
})

test('the printed address sets a cookie that scripts cannot read and other sites cannot send', async () => {
  const page = await send(`/?token=${server.token}`)
  expect(page.body).toContain('Content-Security-Policy')
  const [cookie] = page.headers['set-cookie']
  expect(cookie).toMatch(/HttpOnly.*SameSite=Strict/)
  expect((await listRuns({ cookie: cookie.split(';')[0] })).status).toBe(200)
})

test('each start has a token of its own', async () => {
  const other = await serve(scratchStore())
  await other.stop()
  expect((await listRuns({ authorization: `Bearer ${other.token}` })).status).toBe(401)
})

test.each(['example.test', '127.0.0.1.example.test', 'localhost.example.test:80'])(
  'the Host header %s is refused, even with the token',
  async (host) => expect((await listRuns({ ...bearer(), host })).status).toBe(403),
)

test('a tunnel may bring the server to another local port', async () => {
  const headers = { ...bearer(), host: 'localhost:9000', origin: 'http://localhost:9000' }
  expect((await listRuns(headers)).status).toBe(200)
})

test.each(['http://example.test', 'null', 'http://127.0.0.1:1'])(
  'the Origin header %s is refused, even with the token',
  async (origin) => expect((await listRuns({ ...bearer(), origin })).status).toBe(403),
)

test.each(['/../../package.json', '/%2e%2e/%2e%2e/package.json', '/..%2f..%2fpackage.json'])(
  'no file outside the app is served for %s',
  async (path) => expect((await send(path, bearer())).status).toBe(404),
)

test('a bad call gets a message, and the server carries on', async () => {
  expect((await send('/api/listRuns', bearer(), '{')).status).toBe(400)
  expect((await send('/api/nothing', bearer(), '{}')).body).toContain('Unknown call')
  expect((await send('/api/getRun', bearer(), '{"run":1}')).body).toContain('Bad input to getRun: run')
  expect((await listRuns(bearer())).status).toBe(200)
})

import { once } from 'node:events'
import { startServer } from '../../server/server'
import { parseNumber, type CommandGroup } from '../command'

const addServe: CommandGroup = (program, session) => {
  program
    .command('serve')
    .description('serve the app to a browser, on loopback')
    .option('--port <number>', 'the port to listen on (default: any free one)', parseNumber)
    .action(async (options: { port?: number }) => {
      // A store that cannot be opened should fail here, not in the browser.
      await session.call('listRuns', {})
      const server = await startServer(session.workbench, options.port ?? 0)
      const { url, port, token } = server
      session.print({ url, port, token }, () => `Pipescope is at ${url}\nPress Ctrl+C to stop.`)
      await once(session.signal, 'abort')
      await server.close()
    })
}

export default addServe

import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { createServer, type AddressInfo } from 'node:net'
import { join } from 'node:path'
import { scratchFile, scratchFolder } from './scratch'

export const sshdPath = ['/usr/sbin/sshd', '/usr/local/sbin/sshd', '/usr/bin/sshd'].find((file) =>
  existsSync(file),
)

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

/** An sshd on loopback with throw-away keys and a scratch home. It reads no config of the user or the system. */
export async function startSshd() {
  const [folder, home, port] = [scratchFolder(), scratchFolder(), await freePort()]
  const at = (name: string) => join(folder, name)
  for (const key of ['host', 'user'])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', at(key)])
  const write = (name: string, lines: string[]) => scratchFile(name, `${lines.join('\n')}\n`, folder)
  const serverConfig = write('sshd_config', [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${at('host')}`,
    `AuthorizedKeysFile ${at('user.pub')}`,
    `SetEnv HOME=${home}`,
    'AuthenticationMethods publickey',
    'DisableForwarding yes',
    'PermitUserRC no',
    'StrictModes no',
    'PidFile none',
  ])
  const knownHosts = write('known_hosts', [`[127.0.0.1]:${port} ${readFileSync(at('host.pub'), 'utf8')}`])
  const sshConfig = write('ssh_config', [
    'Host stranger',
    `IdentityFile ${at('host')}`,
    'Host npu',
    `IdentityFile ${at('user')}`,
    'Host *',
    'HostName 127.0.0.1',
    `Port ${port}`,
    'IdentitiesOnly yes',
    'IdentityAgent none',
    `UserKnownHostsFile ${knownHosts}`,
    'GlobalKnownHostsFile none',
  ])
  // Debian's sshd wants this empty folder when root starts it, and only the system service makes it.
  if (process.platform === 'linux' && process.getuid() === 0) mkdirSync('/run/sshd', { recursive: true })
  const server = spawn(sshdPath, ['-D', '-e', '-f', serverConfig], { stdio: ['ignore', 'ignore', 'pipe'] })
  const exited = once(server, 'exit')
  await new Promise((resolve, reject) => {
    let log = ''
    server.stderr.on('data', (chunk) => (log += chunk).includes('Server listening') && resolve(log))
    void exited.then(() => reject(new Error(`sshd did not start: ${log}`)))
  })
  return {
    home,
    pid: server.pid,
    target: { host: 'npu', sshConfig },
    async stop() {
      server.kill()
      await exited
    },
  }
}

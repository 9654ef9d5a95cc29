// Builds what a package needs: for `npm pack`, and for an install from a git URL.
import { execSync } from 'node:child_process'

// npm also runs this after a plain install in a checkout, where `npm start` and `npm test` build for themselves.
const isOwnInstall =
  ['ci', 'install'].includes(process.env.npm_command) && process.env.INIT_CWD === process.cwd()
if (!isOwnInstall) execSync('npm run -s build && npm run -s build:types', { stdio: ['ignore', 2, 2] })

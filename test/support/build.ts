import { execSync } from 'node:child_process'

// Workers, the command line and the browser tests all run the built product.
export default function buildProduct() {
  execSync('npm run -s build', { stdio: 'inherit', env: { ...process.env, NODE_ENV: 'production' } })
}

// Bundles each test/bench/*.bench.ts as the product is bundled, and runs it in a process of its own.
import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { build } from 'vite'
import { alias } from '../aliases.config.ts'

const filters = process.argv.slice(2)
const names = readdirSync('test/bench')
  .filter((file) => file.endsWith('.bench.ts'))
  .map((file) => file.replace('.bench.ts', ''))
  .filter((name) => filters.length === 0 || filters.includes(name))

spawnSync('npm run -s build', { stdio: 'inherit', shell: true })
for (const name of names) {
  await build({
    configFile: false,
    logLevel: 'warn',
    resolve: { alias },
    // Two levels below the root, like out/main, so that resources are found.
    build: { ssr: `test/bench/${name}.bench.ts`, outDir: 'out/bench', emptyOutDir: false },
  })
  console.log(`\n== ${name}`)
  const { status } = spawnSync(process.execPath, ['--expose-gc', `out/bench/${name}.bench.js`], {
    stdio: 'inherit',
  })
  if (status !== 0) process.exitCode = 1
}

import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { commandLine } from '../support/cli'

it("runs the tutorial's commands, and sees what the tutorial says", () => {
  const cli = commandLine()
  const commands = readFileSync('docs/tutorial.md', 'utf8').match(/^pipescope .*/gm)!
  const [slow, diagnosis, better, checked] = commands.map((command) => {
    const { status, stdout, stderr } = cli.run(...command.split(' ').slice(1))
    expect(status, `${command}\n${stderr}`).toBe(0)
    return stdout
  })
  expect(slow).toMatch(/Insufficient Parallelism\..* busy for [1-4]\d\.\d%/)
  expect(diagnosis).toMatch(/RSD .*simulated/)
  expect(better).toMatch(/MRT .*load of c .*simulated/)
  expect(checked).toContain('No hazards')
})

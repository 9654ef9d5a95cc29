import { profileSource } from './kernels'

/** Profiles a kernel of any dialect whose `build` has this body. The body starts on line 2 of `test.ts`. */
export function profileBuild(dialect: string, chip: string, buildBody: string, options = {}) {
  const head = `import { defineKernel } from 'pipescope/${dialect}'; export default defineKernel({ build({ gm, job }) {`
  return profileSource(`${head}\n${buildBody}\n} })`, { chip, ...options })
}

/** Source text that declares an input with these values, and zeros after them. */
export const inputOf = (name: string, dtype: string, values: number[], length = values.length) =>
  `const ${name} = gm.input('${name}', '${dtype}', ${length}, { fill: (at) => [${values}][at] ?? 0 });`

/** What `--check` found wrong, and the hazards. */
export const faultsOf = ({ summary }) => [
  ...summary.check.outputs.flatMap(({ firstMismatch }) => firstMismatch ?? []),
  ...summary.hazards.map(({ message }) => message),
]

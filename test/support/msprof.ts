import { chmodSync } from 'node:fs'
import { KERNEL_DETAILS } from './import'
import { scratchFile, scratchFolder } from './scratch'

/** It writes three tasks, notes its arguments, and runs the program. */
const STAND_IN = `#!/bin/bash
printf '%s\\0' "$@" > "$STAND_IN/arguments"
while [[ $1 == op || $1 == simulator || $1 == --* ]]; do
  [[ $1 == --output=* ]] && output=\${1#--output=}
  shift
done
mkdir -p "$output/PROF_000001/mindstudio_profiler_output"
cp "$STAND_IN/tasks.csv" "$output/PROF_000001/mindstudio_profiler_output/op_summary_1.csv"
echo "[INFO] Start profiling"
"$@"
`

/** A stand-in for msprof, and a set-up script that puts it on the PATH. */
export function standInMsprof() {
  const folder = scratchFolder()
  chmodSync(scratchFile('bin/msprof', STAND_IN, folder), 0o755)
  scratchFile('tasks.csv', KERNEL_DETAILS, folder)
  const setup = scratchFile(
    "cann's set env.sh",
    `export STAND_IN='${folder}' PATH='${folder}/bin':$PATH\n`,
    folder,
  )
  return { folder, setup }
}

import type { CapturePlan } from './plan'
import { quotePath } from './quote'
import type { CaptureTarget } from './request'

/** How long msprof has after an interrupt to write what it holds. */
export const GRACE_SECONDS = 10

/** A script prints each after `mark` as it reaches it, and at last its exit status. */
export type Stage = 'output' | 'folder' | 'setup' | 'search' | 'program'

/**
 * The script arrives on bash's input, which then stays open as a lifeline. When that closes, by a cancel, a lost
 * connection or our own death, the profiler's process group is interrupted and then killed.
 */
export function captureScript(plan: CapturePlan, target: CaptureTarget, mark: string): string {
  const reach = (stage: Stage): string => `echo ${mark}${stage}`
  return `{
exec 3<&0 </dev/null 2>&1
set -m
(
  ${reach('output')}
  (umask 077 && mkdir -p -- ${quotePath(plan.outputFolder)}) || exit
  ${reach('folder')}
  ${plan.enter ?? ':'} || exit
  ${reach('setup')}
  ${target.setup ? `test -f ${quotePath(target.setup)} -a -r ${quotePath(target.setup)}` : ':'} || exit
  ${plan.setup ?? ':'}
  set +eux
  ${reach('search')}
  type -P msprof >/dev/null || exit
  ${reach('program')}
  exec ${plan.command}
) 3<&- &
job=$!
(read -r _ <&3; kill -INT -- -$job; sleep ${GRACE_SECONDS}; kill -KILL -- -$job) >/dev/null 2>&1 &
watcher=$!
set +m
disown $watcher
wait $job 2>/dev/null
status=$?
kill -KILL -- -$job -$watcher 2>/dev/null
echo ${mark}$status
exit
}
`
}

/** Prints `mark` and then an archive, since a start-up file may print first. An empty folder gives nothing. */
export function fetchScript({ outputFolder }: CapturePlan, mark: string): string {
  return `cd -- ${quotePath(outputFolder)} || exit
test -n "$(ls -A)" || exit 0
printf %s ${mark} && exec tar -czf - . </dev/null
`
}

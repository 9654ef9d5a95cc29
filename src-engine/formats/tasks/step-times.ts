import type { StepTime } from '../../run/communication'
import { TaskNumber, taskText, type Tasks } from '../../run/tasks'

/** How long at least one of these tasks runs. They must be sorted by start. */
function busyUs({ startNs, durNs }: Tasks, sorted: number[]): number {
  let busyNs = 0
  let endNs = -Infinity
  for (const task of sorted) {
    const taskEndNs = startNs[task] + durNs[task]
    if (taskEndNs > endNs) busyNs += taskEndNs - Math.max(endNs, startNs[task])
    endNs = Math.max(endNs, taskEndNs)
  }
  return busyNs / 1000
}

/** Splits each step, from its first task to the end of its last, as the profiler's own step table does. */
export function stepTimesOfTasks(tasks: Tasks, isStray: (startNs: number) => boolean): StepTime[] {
  const { startNs, durNs, isCommunication } = tasks
  const device = tasks.numbers[TaskNumber.device]
  const timed = [...startNs.keys()]
    .filter((task) => !Number.isNaN(startNs[task]) && !isStray(startNs[task]))
    .sort((a, b) => startNs[a] - startNs[b])
  const byDevice = Map.groupBy(timed, (task) => device?.[task])
  return [...byDevice].flatMap(([id, ofDevice]) =>
    Array.from(
      Map.groupBy(ofDevice, (task) => taskText(tasks, 'step', task)),
      ([step, all]) => {
        const endNs = all.reduce((latest, task) => Math.max(latest, startNs[task] + durNs[task]), -Infinity)
        const eitherUs = busyUs(tasks, all)
        const [computeUs, communicationUs] = [0, 1].map((kind) =>
          busyUs(
            tasks,
            all.filter((task) => isCommunication[task] === kind),
          ),
        )
        return {
          step,
          subject: byDevice.size > 1 ? `device ${id}` : undefined,
          computeUs,
          exposedCommunicationUs: eitherUs - computeUs,
          overlappedUs: Math.max(0, computeUs + communicationUs - eitherUs),
          idleUs: (endNs - startNs[all[0]]) / 1000 - eitherUs,
          derived: true,
        }
      },
    ),
  )
}

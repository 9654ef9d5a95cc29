const CHECK_INTERVAL_MS = 50

/** An older Node hands over to us as its child, and cannot pass on a SIGKILL. So we end when it is gone. */
export function endWithLauncher(): void {
  const launcherPid = Number(process.env.PIPESCOPE_LAUNCHER_PID)
  delete process.env.PIPESCOPE_LAUNCHER_PID
  if (!launcherPid) return
  setInterval(() => {
    if (process.ppid !== launcherPid) process.kill(process.pid, 'SIGKILL')
  }, CHECK_INTERVAL_MS).unref()
}

export const Channel = {
  call: 'pipescope:call',
  cancel: 'pipescope:cancel',
  progress: 'pipescope:progress',
  choosePaths: 'pipescope:choose-paths',
} as const

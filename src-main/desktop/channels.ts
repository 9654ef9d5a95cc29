export const Channel = {
  call: 'pipescope:call',
  cancel: 'pipescope:cancel',
  progress: 'pipescope:progress',
  choosePaths: 'pipescope:choose-paths',
  setMenu: 'pipescope:set-menu',
  listening: 'pipescope:listening',
  request: 'pipescope:request',
} as const

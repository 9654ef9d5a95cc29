/** The effects of a job on many chips, in the order in which the gap is split. */
export const FABRIC_EFFECTS = {
  protocol: 'Links carry less than their rated speed, and a bitmap of over 64 ranks spends payload.',
  latency: 'Data takes time to cross each link.',
  relay: 'A rank forwards in software, packet by packet, and must wake first.',
  'start-up': 'A collective takes time to start once every rank has joined.',
  launch: 'The host takes time to put work on a queue.',
  'kernel-effects': "The launched kernels run with all effects of their own chip's simulation.",
}

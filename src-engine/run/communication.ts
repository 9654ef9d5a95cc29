/** One step on one device. `computeUs`, `exposedCommunicationUs` and `idleUs` add up to the step. */
export interface StepTime {
  /** Empty if the capture marks no steps. */
  step: string
  /** The rank or stage that the row is about, in a table of a whole cluster. */
  subject?: string
  computeUs: number
  /** Communication with no compute beside it. */
  exposedCommunicationUs: number
  /** Communication hidden behind compute. */
  overlappedUs: number
  idleUs: number
  /** Time spent receiving from the previous pipeline stage. */
  bubbleUs?: number
  /** From the start of the step to its first task. */
  preparingUs?: number
  /** We worked it out from the tasks, because the capture has no step table. */
  derived?: boolean
}

/** Bytes over one kind of link. */
export interface Transfer {
  /** Such as HCCS, RDMA, PCIE, SIO or LOCAL. */
  transport: string
  bytes: number
  transitUs: number
}

/** One call of a collective or point-to-point operator, as this rank saw it. */
export interface CommunicationOp {
  step: string
  kind: 'collective' | 'p2p'
  /** The same call has the same name and group on every rank. */
  name: string
  group: string
  /** From the run's origin. */
  startNs?: number
  elapsedUs: number
  transitUs: number
  /** Waiting for other ranks, `synchronizationUs` included. The slow rank waits least. */
  waitUs: number
  synchronizationUs: number
  idleUs: number
  /** Each byte is counted once. */
  transfers: Transfer[]
}

/** All that one type of operator moved over one link in one step. Sums over these count each byte once. */
export interface LinkUse extends Transfer {
  step: string
  operator: string
  group: string
  /** Positions within the group. */
  source: number
  target: number
  /** Ranks of the whole job, where the imported ranks show them. */
  sourceRank?: number
  targetRank?: number
}

export interface Communication {
  ops: CommunicationOp[]
  links: LinkUse[]
}

declare module './run' {
  interface RunParts {
    stepTimes: StepTime[]
    communication: Communication
  }
}

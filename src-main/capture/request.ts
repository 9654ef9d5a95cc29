import { z } from 'zod'

const word = z.string().regex(/^[^\0]*$/, 'It must hold no NUL')
const filled = word.min(1)

/** Where a capture runs. It has no field for a password, and unknown fields are refused. */
export const captureTarget = z.strictObject({
  /** As `ssh` takes it. Without it, this machine. */
  host: z
    .string()
    .regex(/^(\w[\w.-]*@)?\w[\w.-]*$/, 'Write a host or user@host. Ports and keys belong in your SSH config')
    .optional(),
  /** In place of the user's own SSH config. */
  sshConfig: filled.optional(),
  /** A script there, which bash sources for the CANN environment. */
  setup: filled.optional(),
  /** Where the program runs. */
  folder: filled.optional(),
  /** Each capture gets a folder of its own in this one. */
  outputRoot: filled.regex(/^~?\//, 'It must start with / or ~/').optional(),
})

export const CAPTURE_MODES = ['msprof', 'op', 'simulator'] as const

export const captureRequest = z.object({
  /** Names the output folder, so that the command which is shown is the one that runs. */
  id: z.uuid(),
  target: captureTarget.default({}),
  mode: z.enum(CAPTURE_MODES).default('msprof'),
  program: filled.regex(/^[^-]/, 'It must not start with a dash'),
  args: z.array(word).default([]),
  metrics: filled.optional(),
  kernelName: filled.optional(),
  launchCount: z.int().min(1).max(5000).optional(),
  socVersion: filled.optional(),
  /** Passed to msprof as they are. */
  flags: z
    .array(
      word.regex(
        /^--(?!(output|application)\b)[a-z]/,
        'Write --name=value; the output and the program are set for you',
      ),
    )
    .default([]),
  name: z.string().trim().min(1).max(500).optional(),
})

export type CaptureTarget = z.output<typeof captureTarget>
export type CaptureRequest = z.output<typeof captureRequest>

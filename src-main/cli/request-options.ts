import type { Command } from 'commander'
import type { ProfileRequest } from '@engine/profiling/profile'
import { collectAssignment, collectList } from './command'

export interface RequestOptions {
  chip?: string
  variant?: string
  set?: Record<string, string>
  override?: Record<string, string>
  without?: string[]
  exact?: boolean
}

/** The flags of every command that runs a kernel. */
export function withRequestOptions(command: Command): Command {
  return command
    .option('--chip <id-or-file>', "a built-in chip or a chip file (default: the kernel's first)")
    .option('--variant <name>', 'one of the variants of the kernel')
    .option('--set <name=value>', 'set a parameter; repeatable', collectAssignment)
    .option('--override <path=value>', 'change a figure of the chip; repeatable', collectAssignment)
    .option('--without <effect>', 'switch off a second-order effect, or "all"; repeatable', collectList)
    .option('--exact', 'simulate every iteration of long loops')
}

export function requestOf(
  kernel: string,
  { chip, variant, set, override, without, exact }: RequestOptions,
): ProfileRequest {
  return { kernel, chip, variant, params: set, overrides: override, without, exact }
}

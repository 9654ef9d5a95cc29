import { isRecord } from '../../run/loose-json'
import type { InputFile } from '../input'
import { readJson, readText } from '../text'
import type { ChipEvidence } from './chip'

/** What the small files beside the data say of a capture. */
export interface CaptureInfo extends ChipEvidence {
  rank?: number
  facts?: Record<string, string>
}

export function recordAt(value: unknown, ...path: (string | number)[]): Record<string, unknown> {
  const found = path.reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], value)
  return isRecord(found) ? found : {}
}

export function recordsAt(holder: Record<string, unknown>, key: string): Record<string, unknown>[] {
  const list = holder[key]
  return Array.isArray(list) ? list.filter(isRecord) : []
}

/** A number that is not negative, which the profilers often write as text. */
export function amountOf(value: unknown): number | undefined {
  const amount =
    typeof value === 'bigint' || (typeof value === 'string' && value.trim()) ? Number(value) : value
  return typeof amount === 'number' && amount >= 0 && amount < Infinity ? amount : undefined
}

export function factsOf(values: Record<string, unknown>): Record<string, string> {
  const stated = Object.entries(values).filter(([, value]) => typeof value === 'string' && value !== '')
  return Object.fromEntries(stated) as Record<string, string>
}

/** torch_npu's profiler_info.json. */
export function readProfilerInfo(file: InputFile): CaptureInfo {
  const info = recordAt(readJson(file))
  const settings = recordAt(info, 'config', 'experimental_config')
  return {
    rank: amountOf(info.rank_id),
    facts: factsOf({
      level: settings._profiler_level,
      metrics: settings._aic_metrics,
      cannVersion: info.cann_version,
      torchNpuVersion: info.torch_npu_version,
    }),
  }
}

/** msprof's info.json.N. */
export function readDeviceInfo(file: InputFile): CaptureInfo {
  const info = recordAt(readJson(file))
  const device = recordAt(info, 'DeviceInfo', 0)
  return {
    rank: amountOf(info.rank_id),
    platform: amountOf(info.platform_version)?.toString(),
    cores: amountOf(device.ai_core_num) || undefined,
    vectorCores: amountOf(device.aiv_num) || undefined,
    clockMhz: amountOf(device.aic_frequency) || undefined,
  }
}

/** msprof op's dump/op_basic_info.txt. */
export function readOpDumpInfo(file: InputFile): CaptureInfo {
  return { socName: /^Run Soc Version=(\S+)/m.exec(readText(file))?.[1] }
}

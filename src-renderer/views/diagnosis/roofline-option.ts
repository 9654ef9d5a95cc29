import type { EChartsOption, SeriesOption } from 'echarts'
import type { Roofline, RooflinePoint } from '@engine/analysis/roofline/roofline'
import { colorOf, SERIES_COLORS } from '@renderer/colors'
import { formatNumber, formatPercent, formatQuantity } from '@renderer/format'
import { t } from '@renderer/i18n'
import { palette } from '@renderer/theme'

export interface NamedRoofline {
  name: string
  roofline?: Roofline
}
type Drawn = Required<NamedRoofline>
type Range = [min: number, max: number]

const PER_SECOND = 1e9
const pairOf = ({ compute, transfer }: RooflinePoint): string => `${compute} × ${transfer}`
const placeOf = ({ opsPerByte, opsPerNs }: RooflinePoint): number[] => [opsPerByte, opsPerNs * PER_SECOND]
const ridgeOf = (point: RooflinePoint): number => point.ceilingOpsPerNs / point.ceilingBytesPerNs
const opsText = (opsPerSecond: number): string => formatQuantity(opsPerSecond, 'op/s')

function decades(values: number[]): Range {
  return [
    10 ** Math.floor(Math.log10(Math.min(...values) / 1.5)),
    10 ** Math.ceil(Math.log10(Math.max(...values) * 1.5)),
  ]
}

/** A component's peak over all of its cores. Each ends where it meets the last roof of the other kind. */
interface Roof {
  text: string
  color: string
  /** At any intensity, in operations a second. */
  heightAt(opsPerByte: number): number
  isFlat: boolean
  ridge: number
}

export function roofsOf({ points, components }: Roofline): Roof[] {
  const colorFor = (name: string): string =>
    colorOf(components.find((component) => component.name === name)!.pipe)
  const flat = [...Map.groupBy(points, ({ compute }) => compute)].map(([name, own]): Roof => {
    const rate = own[0].ceilingOpsPerNs * PER_SECOND
    const ridge = Math.min(...own.map(ridgeOf))
    return {
      text: `${name} ${opsText(rate)}`,
      color: colorFor(name),
      heightAt: () => rate,
      isFlat: true,
      ridge,
    }
  })
  const sloping = [...Map.groupBy(points, ({ transfer }) => transfer)].map(([name, own]): Roof => {
    const rate = own[0].ceilingBytesPerNs * PER_SECOND
    const [text, ridge] = [`${name} ${formatQuantity(rate, 'B/s')}`, Math.max(...own.map(ridgeOf))]
    return { text, color: colorFor(name), heightAt: (opsPerByte) => opsPerByte * rate, isFlat: false, ridge }
  })
  return [...flat, ...sloping]
}

function roofLines({ name, roofline }: Drawn, [minX, maxX]: Range, isMain: boolean): SeriesOption[] {
  return roofsOf(roofline).map(({ color, heightAt, isFlat, ridge }) => ({
    type: 'line',
    name,
    silent: true,
    symbol: 'none',
    data: [isFlat ? maxX : minX, ridge].map((x) => [x, heightAt(x)]),
    lineStyle: { color, width: isMain ? 2 : 1, type: isMain ? 'solid' : 'dashed' },
  }))
}

function dots({ name, roofline }: Drawn, color: string, isMain: boolean): SeriesOption {
  const describe = (point: RooflinePoint): string =>
    t('roofline.point', {
      run: name,
      pair: pairOf(point),
      rate: opsText(point.opsPerNs * PER_SECOND),
      intensity: formatNumber(point.opsPerByte, 3),
      share: formatPercent(point.utilisation),
    })
  return {
    type: 'scatter',
    name,
    color,
    z: 3,
    data: roofline.points.map((point, rank) => ({ value: placeOf(point), symbolSize: rank === 0 ? 13 : 9 })),
    itemStyle: { opacity: 1, borderColor: palette.value.surface },
    label: {
      show: isMain,
      position: 'bottom',
      fontSize: 11,
      formatter: ({ dataIndex }) => pairOf(roofline.points[dataIndex]),
    },
    labelLayout: { hideOverlap: true },
    tooltip: { formatter: ({ dataIndex }) => describe(roofline.points[dataIndex]) },
  }
}

/** A line from each point of the baseline to the same pair's point in another run. */
function moves(baseline: Drawn, { name, roofline }: Drawn, color: string): SeriesOption[] {
  return roofline.points.flatMap((point) => {
    const from = baseline.roofline.points.find((candidate) => pairOf(candidate) === pairOf(point))
    const lineStyle = { color, width: 1.5, type: 'dotted' as const }
    return from
      ? [
          {
            type: 'line' as const,
            name,
            silent: true,
            symbol: 'none',
            lineStyle,
            data: [from, point].map(placeOf),
          },
        ]
      : []
  })
}

/** Undefined where no run has a point. Run i has the colour `SERIES_COLORS[i]`. */
export function rooflineOption(runs: NamedRoofline[]): EChartsOption | undefined {
  const drawn = runs
    .map((run, index) => ({ ...run, color: SERIES_COLORS[index % SERIES_COLORS.length] }))
    .filter((run): run is Drawn & { color: string } => Boolean(run.roofline?.points.length))
  if (drawn.length === 0) return undefined
  const points = drawn.flatMap(({ roofline }) => roofline.points)
  const [minX, maxX] = decades(points.flatMap((point) => [point.opsPerByte, ridgeOf(point)]))
  const [minY, maxY] = decades(
    points.flatMap(({ opsPerNs, ceilingOpsPerNs }) => [opsPerNs * PER_SECOND, ceilingOpsPerNs * PER_SECOND]),
  )
  const [baseline, ...others] = drawn
  return {
    legend: { show: others.length > 0, type: 'scroll' },
    grid: { top: others.length > 0 ? 36 : 16, bottom: 4 },
    tooltip: { trigger: 'item' },
    xAxis: {
      type: 'log',
      min: minX,
      max: maxX,
      name: t('roofline.intensity'),
      nameLocation: 'middle',
      nameGap: 24,
    },
    yAxis: { type: 'log', min: minY, max: maxY, axisLabel: { formatter: opsText } },
    series: [
      ...drawn.map((run) => dots(run, run.color, run === baseline)),
      ...drawn.flatMap((run) => roofLines(run, [minX, maxX], run === baseline)),
      ...others.flatMap((run) => moves(baseline, run, run.color)),
    ],
  }
}

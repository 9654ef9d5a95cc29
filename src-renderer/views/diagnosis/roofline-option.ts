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

/** A run's flat and sloping roofs. Each ends where it meets the highest roof of the other kind. */
function roofs(
  { name, roofline }: Drawn,
  [minX, maxX]: Range,
  minY: number,
  isMain: boolean,
): SeriesOption[] {
  const { points, components } = roofline
  const line = (
    component: string,
    rate: string,
    data: number[][],
    position: 'top' | 'right',
  ): SeriesOption => {
    const color = colorOf(components.find((candidate) => candidate.name === component)!.pipe)
    const text = `${component} ${rate}`
    const label = { show: isMain, position, formatter: () => text, color: palette.value.muted, fontSize: 11 }
    const labelled =
      position === 'top' ? { ...label, align: 'right' as const } : { ...label, offset: [8, -8] }
    return {
      type: 'line',
      name,
      silent: true,
      symbolSize: 0,
      data: [{ value: data[0], label: labelled }, data[1]],
      labelLayout: { moveOverlap: 'shiftY' },
      lineStyle: { color, width: isMain ? 2 : 1, type: isMain ? 'solid' : 'dashed' },
    }
  }
  const flat = [...Map.groupBy(points, ({ compute }) => compute)].map(([component, own]) => {
    const y = own[0].ceilingOpsPerNs * PER_SECOND
    const ends = [maxX, Math.min(...own.map(ridgeOf))].map((x) => [x, y])
    return line(component, opsText(y), ends, 'top')
  })
  const sloping = [...Map.groupBy(points, ({ transfer }) => transfer)].map(([component, own]) => {
    const slope = own[0].ceilingBytesPerNs * PER_SECOND
    const ends = [Math.max(minX, minY / slope), Math.max(...own.map(ridgeOf))].map((x) => [x, x * slope])
    return line(component, formatQuantity(slope, 'B/s'), ends, 'right')
  })
  return [...flat, ...sloping]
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
    grid: { top: others.length > 0 ? 36 : 16, bottom: 24 },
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
      ...drawn.flatMap((run) => roofs(run, [minX, maxX], minY, run === baseline)),
      ...others.flatMap((run) => moves(baseline, run, run.color)),
    ],
  }
}

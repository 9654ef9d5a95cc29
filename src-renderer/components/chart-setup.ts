import type { EChartsOption, TooltipComponentFormatterCallbackParams } from 'echarts'
import { BarChart, CustomChart, HeatmapChart, LineChart, ScatterChart } from 'echarts/charts'
import {
  DataZoomComponent,
  GridComponent,
  LegendComponent,
  MarkAreaComponent,
  MarkLineComponent,
  TooltipComponent,
  VisualMapComponent,
} from 'echarts/components'
import { use } from 'echarts/core'
import { LabelLayout } from 'echarts/features'
import { CanvasRenderer } from 'echarts/renderers'
import { SERIES_COLORS } from '../colors'
import { FONT, type Palette } from '../theme'

// A view that needs another kind of chart calls `use` itself.
use([BarChart, CustomChart, HeatmapChart, LineChart, ScatterChart, CanvasRenderer, LabelLayout])
use([GridComponent, LegendComponent, TooltipComponent, DataZoomComponent, VisualMapComponent])
use([MarkAreaComponent, MarkLineComponent])

/** `{style|text}` in a name would be markup, so a joiner that has no width breaks it. ECharts' own markers stay. */
const withoutMarkup = (text: string): string => text.replaceAll(/\{(?!__EC_)/g, '{\u2060')

/** Tooltips are drawn on the canvas, so that no formatter can turn a name into HTML. */
export function withTextTooltip(option: EChartsOption): EChartsOption {
  const [tooltip] = [option.tooltip].flat()
  const format = tooltip?.formatter
  const asText =
    typeof format === 'function'
      ? (params: TooltipComponentFormatterCallbackParams) =>
          withoutMarkup(String(format(params, '', () => {})))
      : format
  return { ...option, tooltip: { confine: true, ...tooltip, formatter: asText, renderMode: 'richText' } }
}

export function chartTheme({ text, muted, border, grid, surface }: Palette): object {
  const axis = {
    axisLine: { lineStyle: { color: border } },
    axisTick: { lineStyle: { color: border } },
    axisLabel: { color: muted, hideOverlap: true },
    nameTextStyle: { color: muted },
    splitLine: { lineStyle: { color: grid } },
  }
  const labelled = { label: { color: text } }
  return {
    animation: false,
    color: SERIES_COLORS,
    textStyle: { fontFamily: FONT, fontSize: 12 },
    grid: { left: 8, right: 24, top: 32, bottom: 8, outerBoundsMode: 'same', outerBoundsContain: 'all' },
    legend: { top: 0, bottom: 'auto', itemWidth: 14, itemHeight: 9, textStyle: { color: text } },
    tooltip: { backgroundColor: surface, borderColor: border, textStyle: { color: text, fontSize: 12 } },
    visualMap: { textStyle: { color: muted } },
    categoryAxis: axis,
    valueAxis: axis,
    logAxis: axis,
    bar: labelled,
    line: labelled,
    scatter: labelled,
  }
}

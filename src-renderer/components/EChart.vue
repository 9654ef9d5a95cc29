<script setup lang="ts">
import { useResizeObserver } from '@vueuse/core'
import type { ECElementEvent, EChartsOption } from 'echarts'
import { init, type EChartsType } from 'echarts/core'
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'
import { palette } from '../theme'
import { chartTheme, withTextTooltip } from './chart-setup'

/** `label` says what the chart shows, for screen readers. `height` is in pixels or any CSS length. */
const { option, height = 260 } = defineProps<{
  option: EChartsOption
  label: string
  height?: number | string
}>()
const emit = defineEmits<{ pick: [event: ECElementEvent] }>()
const element = useTemplateRef('element')
let chart: EChartsType | undefined

const draw = (): void => chart?.setOption(withTextTooltip(option), { notMerge: true })

function create(): void {
  chart?.dispose()
  chart = init(element.value, chartTheme(palette.value))
  chart.on('click', (event) => emit('pick', event as ECElementEvent))
  draw()
}

onMounted(create)
watch(palette, create)
watch(() => option, draw)
useResizeObserver(element, () => chart?.resize())
onBeforeUnmount(() => chart?.dispose())
</script>

<template>
  <div
    ref="element"
    role="img"
    :aria-label="label"
    :style="{ height: typeof height === 'number' ? `${height}px` : height, minWidth: 0, overflow: 'hidden' }"
  />
</template>

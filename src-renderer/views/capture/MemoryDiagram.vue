<script setup lang="ts">
import { computed } from 'vue'
import type { PathTotal } from '@engine/analysis/capture/core-load'
import { colorOf } from '@renderer/colors'
import { formatBytes, formatPercent } from '@renderer/format'
import { t } from '@renderer/i18n'
import { formatRate } from './columns'
import { layOutMemory, type MemoryDiagram } from './memory-layout'

const HEAD_PX = 10
const UNITS = ['Cube', 'Vector', 'Scalar']

const { paths } = defineProps<{ paths: PathTotal[] }>()
const diagram = computed(() => layOutMemory(paths))
const mostBytes = computed(() => Math.max(1, ...paths.map(({ bytes }) => bytes)))

/** An arrow is thicker the more it carries. */
function outline({ path, fromX, toX, y }: MemoryDiagram['arrows'][number]): string {
  const half = 0.5 + 2.5 * Math.sqrt(path.bytes / mostBytes.value)
  const neckX = toX - Math.sign(toX - fromX) * HEAD_PX
  const side = (sign: number): string[] => [
    `${fromX},${y + sign * half}`,
    `${neckX},${y + sign * half}`,
    `${neckX},${y + sign * (half + 3)}`,
  ]
  return [...side(-1), `${toX},${y}`, ...side(1).reverse()].join(' ')
}

function rateText({ gbPerSecond, peakRatio }: PathTotal): string {
  return formatRate(gbPerSecond) + (peakRatio === undefined ? '' : ` · ${formatPercent(peakRatio)}`)
}
</script>

<template>
  <svg
    :viewBox="diagram.viewBox"
    :style="{ maxWidth: `${diagram.width}px` }"
    role="img"
    :aria-label="t('capture.cores.paths')"
  >
    <g v-for="{ name, ...box } in diagram.boxes" :key="name">
      <rect v-bind="box" rx="5" :style="UNITS.includes(name) ? { fill: `${colorOf(name)}66` } : {}" />
      <text class="name" :x="box.x + box.width / 2" :y="box.y + box.height / 2 + 4">{{ name }}</text>
    </g>
    <g v-for="(arrow, at) in diagram.arrows" :key="at" :class="{ unused: arrow.path.bytes === 0 }">
      <title>{{ arrow.path.from }} → {{ arrow.path.to }}</title>
      <polygon :points="outline(arrow)" />
      <template v-if="arrow.path.bytes > 0">
        <text :x="(arrow.fromX + arrow.toX) / 2" :y="arrow.y - 7">{{ formatBytes(arrow.path.bytes) }}</text>
        <text class="rate" :x="(arrow.fromX + arrow.toX) / 2" :y="arrow.y + 16">
          {{ rateText(arrow.path) }}
        </text>
      </template>
    </g>
  </svg>
</template>

<style scoped>
svg {
  width: 100%;
  margin: 0 auto;
}
rect {
  fill: var(--raised);
  stroke: var(--border);
}
polygon {
  fill: var(--accent);
}
.unused polygon {
  fill: var(--border);
}
text {
  fill: var(--text);
  font-size: 12px;
  text-anchor: middle;
}
.name {
  font-weight: 600;
}
.rate {
  fill: var(--muted);
}
</style>

<script setup lang="ts">
import { computed } from 'vue'
import type { FabricWindow, WindowChannel } from '@engine/analysis/fabric-window'
import { formatBytes, formatPercent } from '@renderer/format'
import { t } from '@renderer/i18n'
import { arrowPath, heatColor, layOut, NODE_RADIUS, WIDTH } from './layout'

const { fabric, shareOf } = defineProps<{
  fabric: FabricWindow
  shareOf: (channel: WindowChannel) => number
}>()
const selected = defineModel<string>('selected')

const links = computed(() => {
  const drawn = new Set(fabric.nodes.map(({ node }) => node))
  return fabric.channels.filter(({ kind, from, to }) => kind === 'link' && drawn.has(from) && drawn.has(to))
})
const layout = computed(() => layOut(fabric.nodes, links.value))

function paint(channel: WindowChannel): { name: string; share: number; color: string; tip: string } {
  const { name, bytes, duplicateBytes } = channel
  const share = shareOf(channel)
  const tip = t('fabric.linkTip', {
    name,
    value: formatPercent(share),
    bytes: formatBytes(bytes),
    duplicates: formatBytes(duplicateBytes),
  })
  return { name, share, color: share > 0 ? heatColor(share) : 'var(--border)', tip }
}

const arrows = computed(() => {
  const { points } = layout.value
  return links.value
    .map((link) => ({ ...paint(link), path: arrowPath(points.get(link.from)!, points.get(link.to)!) }))
    .sort(
      (a, b) => Number(a.name === selected.value) - Number(b.name === selected.value) || a.share - b.share,
    )
})
const nodes = computed(() =>
  fabric.nodes.map((node) => {
    const relay = fabric.channels.find(({ kind, from }) => kind === 'relay' && from === node.node)
    return { ...node, ...layout.value.points.get(node.node)!, relay: relay && paint(relay) }
  }),
)
</script>

<template>
  <svg :viewBox="`0 0 ${WIDTH} ${layout.height}`" role="img" :aria-label="t('fabric.topology')">
    <g v-for="arrow in arrows" :key="arrow.name" class="pickable" @click="selected = arrow.name">
      <title>{{ arrow.tip }}</title>
      <path v-if="arrow.name === selected" :d="arrow.path" stroke="var(--text)" stroke-width="5" />
      <path :d="arrow.path" :stroke="arrow.color" :stroke-width="arrow.share > 0 ? 2 : 1" />
    </g>
    <g
      v-for="{ node, name, tier, x, y, relay } in nodes"
      :key="node"
      :transform="`translate(${x} ${y})`"
      :class="{ pickable: relay }"
      @click="selected = relay?.name ?? selected"
    >
      <title>{{ relay?.tip ?? name }}</title>
      <circle
        v-if="tier === 0"
        :r="NODE_RADIUS"
        :style="relay?.share ? { stroke: relay.color, strokeWidth: 4 } : {}"
      />
      <rect v-else x="-30" y="-10" width="60" height="20" rx="4" />
      <text>{{ tier === 0 ? node : name.slice(0, 10) }}</text>
    </g>
    <template v-if="layout.servers.length > 1">
      <text v-for="{ server, x, y } in layout.servers" :key="server" class="caption" :x="x" :y="y - 6">
        {{ t('fabric.server', { n: server }) }}
      </text>
    </template>
  </svg>
</template>

<style scoped>
svg {
  width: 100%;
  max-height: 440px;
}
path {
  fill: none;
  stroke-linejoin: round;
}
circle,
rect {
  fill: var(--raised);
  stroke: var(--muted);
}
text {
  fill: var(--text);
  font-size: 11px;
  text-anchor: middle;
  dominant-baseline: central;
}
.caption {
  fill: var(--muted);
}
.pickable {
  cursor: pointer;
}
</style>

<script setup lang="ts">
import { NAlert, NButton, NRadio, NRadioGroup } from 'naive-ui'
import { computed, useTemplateRef, watch } from 'vue'
import CallStatus from '@renderer/components/CallStatus.vue'
import SectionCard from '@renderer/components/SectionCard.vue'
import { engineText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'
import { runRoute } from '@renderer/routes'
import { useCapturing } from '@renderer/stores/capturing'
import { useQuery } from '@renderer/use-call'
import SavedTargets from './SavedTargets.vue'
import TextField from './TextField.vue'

const MODES = ['msprof', 'op', 'simulator'] as const
const TARGET_FIELDS = ['host', 'setup', 'folder', 'outputRoot', 'sshConfig'] as const
const FOLLOW_WITHIN_PX = 40

const store = useCapturing()
const { form, capturing } = store
const preview = useQuery('previewCapture', () => (form.program ? store.request : undefined))
/** Its Cancel lets the call live on, to import what exists. */
const status = computed(() => ({ ...capturing, cancel: store.stop }))

const logBox = useTemplateRef('logBox')
watch(
  () => store.log,
  () => {
    const box = logBox.value
    if (box && box.scrollHeight - box.scrollTop - box.clientHeight > FOLLOW_WITHIN_PX) return
    requestAnimationFrame(() => logBox.value?.scrollTo({ top: logBox.value.scrollHeight }))
  },
)
</script>

<template>
  <div class="page">
    <h1>{{ t('profiler.title') }}</h1>
    <div class="columns" :inert="capturing.running">
      <SectionCard :title="t('profiler.where')">
        <div class="fields">
          <TextField v-for="name in TARGET_FIELDS" :key="name" v-model="store.target[name]" :name="name" />
          <SavedTargets />
        </div>
      </SectionCard>
      <SectionCard :title="t('profiler.what')">
        <div class="fields">
          <span>{{ t('profiler.mode') }}</span>
          <NRadioGroup v-model:value="form.mode" name="mode">
            <NRadio v-for="mode in MODES" :key="mode" :value="mode" :label="t(`profiler.modes.${mode}`)" />
          </NRadioGroup>
          <TextField v-model="form.program" name="program" />
          <TextField v-model="form.args" name="args" lines />
          <TextField v-model="form.metrics" name="metrics" />
          <template v-if="form.mode !== 'msprof'">
            <TextField v-model="form.kernelName" name="kernelName" />
            <TextField v-model="form.launchCount" name="launchCount" />
          </template>
          <TextField v-if="form.mode === 'simulator'" v-model="form.socVersion" name="socVersion" />
          <TextField v-model="form.flags" name="flags" lines />
        </div>
      </SectionCard>
    </div>
    <SectionCard :title="t('profiler.command')">
      <pre v-if="preview.value">{{ preview.value.command }}</pre>
      <CallStatus v-else-if="preview.failure" :call="preview" />
      <p v-else class="muted">{{ t('profiler.noCommand') }}</p>
      <div class="row">
        <NButton
          type="primary"
          :disabled="!preview.value || preview.running || capturing.running"
          @click="store.start()"
          >{{ t('profiler.start') }}</NButton
        >
        <CallStatus :call="status" />
      </div>
    </SectionCard>
    <NAlert
      v-if="capturing.value"
      :type="capturing.value.outcome === 'done' ? 'success' : 'warning'"
      :title="engineText(capturing.value.message)"
    >
      <p v-if="capturing.value.output">{{ t('profiler.keptIn', { output: capturing.value.output }) }}</p>
      <p v-for="{ run, name } in capturing.value.runs" :key="run">
        <RouterLink :to="runRoute(run)">{{ name }}</RouterLink>
      </p>
    </NAlert>
    <SectionCard v-if="store.log" :title="t('profiler.log')">
      <pre ref="logBox" class="log" role="log" tabindex="0" :aria-label="t('profiler.log')">{{
        store.log
      }}</pre>
    </SectionCard>
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: 110px minmax(0, 1fr);
  align-items: center;
  gap: 6px 12px;
}
pre {
  margin: 0;
  font-size: 12px;
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
.log {
  max-height: 220px;
  overflow-y: auto;
}
</style>

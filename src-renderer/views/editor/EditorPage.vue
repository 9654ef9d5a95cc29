<script setup lang="ts">
import { NButton, NCheckbox, NPopover } from 'naive-ui'
import { computed, ref, useTemplateRef, watch } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import type { ProfileRequest } from '@engine/profiling/profile'
import CodeEditor from '@renderer/code/CodeEditor.vue'
import { useCommands } from '@renderer/commands'
import CallStatus from '@renderer/components/CallStatus.vue'
import { t } from '@renderer/i18n'
import { useEditor } from '@renderer/stores/editor'
import { useTuning } from '@renderer/stores/tuning'
import ParameterFields from '../session/ParameterFields.vue'
import EditorResults from './EditorResults.vue'
import KernelBar from './KernelBar.vue'
import SaveDialog from './SaveDialog.vue'
import { useDescription } from './use-description'

const TYPING_PAUSE_MS = 500

const [route, router, editor, tuning] = [useRoute(), useRouter(), useEditor(), useTuning()]
const { opening, keeping, profiling, saving } = editor
const code = useTemplateRef('code')
const { describing, description } = useDescription(() => editor.request, TYPING_PAUSE_MS)

/** Empty while the path of a file is still to be typed. */
const chosen = ref('')
watch(
  () => editor.opened,
  (opened) => (chosen.value = opened?.kernel ?? ''),
  { immediate: true },
)
watch(
  () => route.query.kernel,
  (kernel) => opening.run(kernel ? String(kernel) : undefined),
  { immediate: true },
)

function choose(kernel: string): void {
  chosen.value = kernel
  if (kernel) void opening.run(kernel)
}

const change = (settings: Partial<ProfileRequest>): unknown => Object.assign(editor.draft.settings, settings)

// A failure is about the text and the settings that were tried, so it goes when they change.
watch(
  () => editor.request,
  () => profiling.failure && profiling.cancel(),
)
const failed = computed(() => [profiling, describing].find(({ failure }) => failure))
const problem = computed(() => {
  const { place, message = '' } = failed.value?.failure ?? {}
  if (!place || place.file !== editor.opened?.file.path) return undefined
  return { line: place.line, message: message.replace(`${place.file}:${place.line}: `, '') }
})

async function run(): Promise<void> {
  if (!editor.request) return
  await profiling.run(editor.request)
  if (profiling.failure && problem.value) code.value?.goToLine(problem.value.line)
}

const isSaving = ref(false)
async function save(): Promise<void> {
  const { isBuiltIn, kernel } = editor.opened!
  isSaving.value = isBuiltIn || !(await saving.run({ path: kernel }))?.saved
}

function tune(): void {
  tuning.choose({ ...editor.request!, check: undefined })
  void router.push('/tune')
}

useCommands(() =>
  editor.opened
    ? [
        { title: 'editor.runCommand', keys: ['Ctrl+Enter'], run },
        { title: 'editor.saveTitle', keys: ['Ctrl+KeyS'], run: save },
      ]
    : [],
)
</script>

<template>
  <div class="page">
    <div class="row">
      <KernelBar
        :kernel="chosen"
        :description="description"
        :settings="editor.draft.settings"
        @update:kernel="choose"
        @change="change"
      />
      <NPopover v-if="description" trigger="click" placement="bottom" style="width: 660px">
        <template #trigger
          ><NButton>{{ t('session.parameters') }}</NButton></template
        >
        <div class="stack">
          <ParameterFields
            :model-value="editor.draft.settings.params"
            :kernel="description"
            @update:model-value="change({ params: $event })"
          />
          <NCheckbox :checked="editor.draft.settings.check" @update:checked="change({ check: $event })">
            {{ t('session.check') }} <span class="muted">{{ t('session.checkHint') }}</span>
          </NCheckbox>
          <button class="link" @click="editor.draft.settings = {}">{{ t('editor.resetSettings') }}</button>
        </div>
      </NPopover>
      <template v-if="editor.opened">
        <NButton type="primary" @click="run">{{ t('editor.run') }}</NButton>
        <span class="fill" />
        <NButton @click="tune">{{ t('tune.title') }}</NButton>
        <NButton v-if="!editor.opened.isBuiltIn" @click="save">{{ t('editor.save') }}</NButton>
        <NButton @click="isSaving = true">{{ t('editor.saveAs') }}</NButton>
        <SaveDialog v-model="isSaving" />
      </template>
    </div>
    <CallStatus :call="opening" />
    <CallStatus v-if="keeping.failure" :call="keeping" />
    <div v-if="editor.opened" class="halves fill">
      <div class="stack">
        <div class="row">
          <code class="ellipsis" :title="editor.opened.file.path">{{ editor.opened.file.path }}</code>
          <template v-if="editor.draft.edit">
            <span class="muted fill ellipsis">{{ t('editor.edited') }}</span>
            <button class="link" @click="editor.text = editor.opened.file.text">
              {{ t('editor.revert') }}
            </button>
          </template>
        </div>
        <CodeEditor
          ref="code"
          :key="editor.opened.kernel"
          v-model="editor.text"
          class="fill"
          :label="t('editor.source')"
          :problem="problem"
          @run="run"
        />
        <CallStatus v-if="profiling.running" :call="profiling" />
        <CallStatus v-else-if="failed" :call="failed" class="failure">
          <template #failure>
            <button v-if="problem" class="link" @click="code?.goToLine(problem.line)">
              {{ t('editor.goTo', { line: problem.line }) }}
            </button>
          </template>
        </CallStatus>
      </div>
      <EditorResults :runs="editor.draft.runs" />
    </div>
  </div>
</template>

<style scoped>
.halves {
  display: grid;
  grid-template: minmax(0, 1fr) / repeat(2, minmax(0, 1fr));
  gap: 12px;
}
.failure {
  max-height: 35%;
  overflow: auto;
}
</style>

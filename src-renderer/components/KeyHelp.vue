<script setup lang="ts">
import { NButton } from 'naive-ui'
import { ref } from 'vue'
import { commands, keyLabel, useCommands } from '../commands'
import { t } from '../i18n'
import DialogCard from './DialogCard.vue'

const isOpen = ref(false)
useCommands(() => [{ title: 'common.showKeys', keys: ['?'], run: () => (isOpen.value = true) }])
</script>

<template>
  <NButton quaternary size="small" @click="isOpen = true">{{ t('common.keys') }}</NButton>
  <DialogCard
    v-if="isOpen"
    :title="t('common.keys')"
    :width-px="620"
    has-close-button
    @close="isOpen = false"
  >
    <dl class="facts">
      <template v-for="command in commands" :key="command.title">
        <dt class="row">
          <kbd v-for="key in command.keys" :key="key">{{ keyLabel(key) }}</kbd>
          <span v-if="command.gesture">{{ t(command.gesture) }}</span>
        </dt>
        <dd>{{ t(command.title) }}</dd>
      </template>
    </dl>
  </DialogCard>
</template>

<style scoped>
.facts {
  gap: 5px 24px;
}
kbd {
  color: var(--text);
}
</style>

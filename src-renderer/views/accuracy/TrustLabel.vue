<script setup lang="ts">
import type { Trust } from '@engine/tuning/accuracy/trust'
import { engineText } from '@renderer/engine-text'
import { t } from '@renderer/i18n'

defineProps<{ trust?: Trust }>()
</script>

<template>
  <p>
    <span :class="{ warning: !trust?.rows }">{{
      t('accuracy.trustLabel', { label: engineText(trust?.label) || t('accuracy.notValidated') })
    }}</span>
    {{ ' ' }}<RouterLink to="/accuracy">{{ t('accuracy.seeRows') }}</RouterLink>
  </p>
</template>

import { i18n } from './i18n'
import { PhraseBook, type Phrases } from './phrase-book'

const chinese = new PhraseBook(
  Object.values(import.meta.glob<Phrases>('./locales/zh/engine/*.ts', { eager: true, import: 'default' })),
)

/** Text that the engine composed in English, in the language of the interface. Never give it a user's text. */
export function engineText(text: string | undefined, context = 'text'): string {
  return text && i18n.global.locale.value === 'zh' ? chinese.translate(text, context) : (text ?? '')
}

/** The description of a kernel, or of its variant or parameter. That of a user's own file stays as written. */
export function kernelText(kernel: string, text: string | undefined): string {
  const isBuiltIn = /^[\w-]+(\/[\w-]+)+$/.test(kernel)
  return isBuiltIn ? engineText(text, 'kernel') : (text ?? '')
}

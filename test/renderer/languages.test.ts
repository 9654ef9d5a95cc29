import { expect, test } from 'vitest'
import { i18n } from '@renderer/i18n'

/** Each key with the names of its placeholders. */
function outline(messages: object, prefix = ''): string[] {
  return Object.entries(messages).flatMap(([key, message]) => {
    if (typeof message !== 'string') return outline(message, `${prefix}${key}.`)
    return `${prefix}${key} ${[...new Set(message.match(/\{\w+\}/g))].sort()}`
  })
}

test('both languages have the same keys and placeholders', () => {
  const [english, chinese] = ['en', 'zh'].map((code) => new Set(outline(i18n.global.getLocaleMessage(code))))
  expect(english.size).toBeGreaterThan(500)
  expect(
    [...english].filter((key) => !chinese.has(key)),
    'only in English',
  ).toEqual([])
  expect(
    [...chinese].filter((key) => !english.has(key)),
    'only in Chinese',
  ).toEqual([])
})

import { fileURLToPath } from 'node:url'

const folder = (name: string): string => fileURLToPath(new URL(name, import.meta.url))

export const alias = {
  '@engine': folder('src-engine'),
  '@main': folder('src-main'),
  '@renderer': folder('src-renderer'),
}

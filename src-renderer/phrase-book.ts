/**
 * English templates and their translations, by context. A template's placeholders are:
 * `{name}` for text that is kept as it is, `{#name}` for a number with its unit, `{=name}` for one word,
 * `{name:context}` for text that is translated in turn, and `{name:context*}` for a list of such texts,
 * each of which ends in a bracket. A translation names them all as `{name}`.
 */
export type Phrases = Record<string, Record<string, string>>

const PLACEHOLDER = /\{([#=]?)(\w+)(?::(\w+)(\*?))?\}/g
const KINDS: Record<string, string> = { '': '(.*?)', '#': '([-+]?\\d[^()]*?)', '=': '(\\S+)' }
const LIST_SEPARATOR = /(?<=\))(?:, | and )/

interface Template {
  pattern: RegExp
  slots: { name: string; context?: string; isList: boolean }[]
  fixedLength: number
  translation: string
}

function compile(english: string, translation: string): Template {
  const slots: Template['slots'] = []
  const tokens = new RegExp(`${PLACEHOLDER.source}|[^\\w ]`, 'g')
  const source = english.replace(
    tokens,
    (token, kind: string, name?: string, context?: string, star?: string) => {
      if (!name) return `\\${token}`
      slots.push({ name, context, isList: star === '*' })
      return KINDS[kind]
    },
  )
  const fixedLength = english.replace(PLACEHOLDER, '').length
  return { pattern: new RegExp(`^${source}$`, 's'), slots, fixedLength, translation }
}

/** Translates finished English text by finding the template that it was made from. */
export class PhraseBook {
  private readonly templates = new Map<string, Template[]>()

  constructor(chapters: Phrases[]) {
    for (const [context, phrases] of chapters.flatMap((chapter) => Object.entries(chapter))) {
      const added = Object.entries(phrases).map(([english, translation]) => compile(english, translation))
      const all = [...(this.templates.get(context) ?? []), ...added]
      // Of two templates that fit, the one that says more is meant.
      this.templates.set(
        context,
        all.sort((a, b) => b.fixedLength - a.fixedLength),
      )
    }
  }

  /** Text that fits no template comes back as it is. */
  translate(text: string, context: string): string {
    const template = this.templates.get(context)?.find(({ pattern }) => pattern.test(text))
    if (!template) return text
    const values = template.pattern.exec(text)!.slice(1)
    return template.translation.replace(PLACEHOLDER, (_placeholder, _kind, name: string) => {
      const at = template.slots.findIndex((slot) => slot.name === name)
      const { context: inner, isList } = template.slots[at]
      if (!inner) return values[at]
      const items = isList ? values[at].split(LIST_SEPARATOR) : [values[at]]
      return items.map((item) => this.translate(item, inner)).join('、')
    })
  }
}

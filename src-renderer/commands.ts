import { useEventListener } from '@vueuse/core'
import { computed, onScopeDispose, shallowReactive } from 'vue'

/** A tap on a key that is meant to be held acts for this long. */
const TAP_MS = 110

export interface Command {
  /** A message key. */
  title: string
  /** Physical keys such as `KeyW` and `Ctrl+KeyF`, or the character typed, such as `?`. Ctrl is also ⌘. */
  keys: string[]
  /** A message key that says how to do the same with the mouse. */
  gesture?: string
  run?(): void
  /** Called on every frame while the key is down, after `run`. */
  hold?(seconds: number): void
}

const offers = shallowReactive(new Set<() => Command[]>())

/** The one list behind the keyboard and its help. */
export const commands = computed(() => [...offers].flatMap((offer) => offer()))

/** Offers commands for as long as the calling component lives. */
export function useCommands(offer: () => Command[]): void {
  offers.add(offer)
  onScopeDispose(() => offers.delete(offer))
}

const KEY_LABELS: Record<string, string> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Comma: ',',
  Period: '.',
  BracketLeft: '[',
  BracketRight: ']',
  Escape: 'Esc',
}

export const keyLabel = (key: string): string => KEY_LABELS[key] ?? key.replace(/Key|Digit/, '')

function commandFor(event: KeyboardEvent): Command | undefined {
  const withCtrl = event.ctrlKey || event.metaKey
  const isTyping = (event.target as Element).closest(
    'input:not([type=checkbox]), textarea, select, [contenteditable=true], [role=dialog]',
  )
  if (event.defaultPrevented || event.altKey || (isTyping && !withCtrl)) return undefined
  const boundTo = (key: string): Command | undefined =>
    commands.value.find(({ keys }) => keys.includes(withCtrl ? `Ctrl+${key}` : key))
  return boundTo(event.key) ?? boundTo(event.code)
}

/** Called once, by the app's root. */
export function useKeyboard(): void {
  const heldKeys = new Set<string>()

  function repeatWhileHeld(code: string, hold: (seconds: number) => void): void {
    heldKeys.add(code)
    const pressedMs = performance.now()
    let lastMs = pressedMs
    requestAnimationFrame(function onFrame() {
      const nowMs = performance.now()
      hold(Math.min(nowMs - lastMs, TAP_MS) / 1000)
      lastMs = nowMs
      if (heldKeys.has(code) || nowMs - pressedMs < TAP_MS) requestAnimationFrame(onFrame)
    })
  }

  useEventListener('keydown', (event) => {
    const command = commandFor(event)
    if (!command) return
    event.preventDefault()
    if (heldKeys.has(event.code)) return
    command.run?.()
    if (command.hold) repeatWhileHeld(event.code, command.hold)
  })
  useEventListener('keyup', (event) => heldKeys.delete(event.code))
  useEventListener('blur', () => heldKeys.clear())
}

import axe from 'axe-core'
import type { Page } from 'playwright-core'

/** Runs in the page. Text that can be scrolled to, or that a tooltip holds in full, is not clipped. */
function clippedTexts(): string[] {
  const SLACK_PX = 2
  const squeezed = (text: string) => text.replace(/\s/g, '')

  function isCut(node: Node): boolean {
    const range = document.createRange()
    range.selectNodeContents(node)
    const text = range.getBoundingClientRect()
    let [checksX, checksY] = [true, true]
    for (let box = node.parentElement; box && (checksX || checksY); box = box.parentElement) {
      const { overflowX, overflowY } = getComputedStyle(box)
      if (overflowX === 'visible' && box !== document.body) continue
      const edges = box.getBoundingClientRect()
      // What is hidden whole is not clipped.
      if (edges.height <= 1 || edges.width <= 1) return false
      // A page is never meant to scroll sideways.
      if (/auto|scroll/.test(overflowX) && !box.matches('.page')) checksX = false
      if (/auto|scroll/.test(overflowY)) checksY = false
      if (checksX && Math.max(edges.left - text.left, text.right - edges.right) > SLACK_PX) return true
      const isWithinY = text.top < edges.bottom && text.bottom > edges.top
      if (checksY && isWithinY && Math.max(edges.top - text.top, text.bottom - edges.bottom) > SLACK_PX)
        return true
    }
    return false
  }

  const clipped = []
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT)
  while (walker.nextNode()) {
    const { textContent, parentElement } = walker.currentNode
    const isShown = parentElement.checkVisibility({ visibilityProperty: true, opacityProperty: true })
    if (!textContent.trim() || !isShown) continue
    const tooltip = parentElement.closest('[title]')?.getAttribute('title') ?? ''
    if (!squeezed(tooltip).includes(squeezed(textContent)) && isCut(walker.currentNode))
      clipped.push(textContent.trim())
  }
  return clipped
}

/** Serious and critical findings of axe-core. Without `rules`, all of its rules apply. */
export async function axeFindings(page: Page, rules?: string[]): Promise<string[]> {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source)
  return page.evaluate(async (runOnly) => {
    const { violations } = await globalThis.axe.run({ runOnly, resultTypes: ['violations'], preload: false })
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .map(
        ({ id, nodes }) =>
          `${id} (${nodes.length}): ${nodes[0].html.slice(0, 200)} ${nodes[0].any[0]?.message ?? ''}`,
      )
  }, rules)
}

export const clippedText = async (page: Page) =>
  (await page.evaluate(clippedTexts)).map((text) => `clipped: ${text}`)

/** Paragraphs and headings that were left in English. */
export async function englishProse(page: Page): Promise<string[]> {
  const texts = await page.locator('p, h2, h3, .facts dd:not(:has(code))').allInnerTexts()
  return texts
    .filter((text) => /\b(the|is|was|has|and|to) [a-z]|\b([a-z]{2,} ){4}/.test(text))
    .map((text) => `English: ${text}`)
}

import { globSync, readFileSync } from 'node:fs'
import ts from 'typescript'

const THREE_WORDS = /[A-Za-z']+,? [a-z']+,? [a-z]{2}/

/** Errors stay English, and so does all that a statement which throws one says. */
const isRefusal = (node: ts.Node): boolean =>
  ts.isThrowStatement(node) ||
  ((ts.isNewExpression(node) || ts.isCallExpression(node)) &&
    /Error$|^requires$|refuse|fault/i.test(node.expression.getText()))

/** The runs of three words or more in the string literals of some source files. */
export function proseIn(patterns: string[]): string[] {
  const pieces = new Set<string>()
  function visit(node: ts.Node): void {
    if (isRefusal(node)) return
    if ((ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) && THREE_WORDS.test(node.text))
      pieces.add(node.text.trim())
    ts.forEachChild(node, visit)
  }
  for (const path of globSync(patterns))
    visit(ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true))
  return [...pieces]
}

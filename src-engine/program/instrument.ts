import { parse, type AnyNode, type CallExpression, type Function as FunctionNode } from 'acorn'

/** The name under which instrumented code sees the KernelRuntime. */
export const RUNTIME_NAME = '$kernel'
const RESULT = '$result'
const LOOPS = new Set([
  'ForStatement',
  'ForOfStatement',
  'ForInStatement',
  'WhileStatement',
  'DoWhileStatement',
])

type AnyFunction = Extract<AnyNode, FunctionNode>

const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === 'string'
const isFunction = (node: AnyNode): node is AnyFunction => 'params' in node && 'generator' in node

function childrenOf(node: AnyNode): AnyNode[] {
  return Object.values(node)
    .flat()
    .filter(isNode)
    .sort((a, b) => a.start - b.start || b.end - a.end)
}

function contains(node: AnyNode, test: (node: AnyNode) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => contains(child, test))
}

/** A name such as `a.b[i].c`, which can be evaluated twice with no effect. */
function isPlainName(node: AnyNode): boolean {
  if (node.type === 'MemberExpression')
    return !node.optional && isPlainName(node.object) && isPlainName(node.property)
  return ['Identifier', 'PrivateIdentifier', 'ThisExpression', 'Literal'].includes(node.type)
}

function isMathCall({ callee }: CallExpression): boolean {
  return (
    callee.type === 'MemberExpression' && callee.object.type === 'Identifier' && callee.object.name === 'Math'
  )
}

/** Whole statements, initialisers and results. A call deeper inside an expression runs to its end without pausing. */
function canPauseAt(node: AnyNode, parent: AnyNode): boolean {
  const parents = ['ExpressionStatement', 'VariableDeclarator', 'ReturnStatement', 'ArrowFunctionExpression']
  return (
    node.type === 'CallExpression' &&
    parents.includes(parent.type) &&
    isPlainName(node.callee) &&
    !isMathCall(node)
  )
}

function holdsPause(node: AnyNode, parent: AnyNode): boolean {
  if (isFunction(node) || node.type === 'ClassBody') return false
  return (
    LOOPS.has(node.type) ||
    canPauseAt(node, parent) ||
    childrenOf(node).some((child) => holdsPause(child, node))
  )
}

function shouldBecomeGenerator(node: AnyFunction): boolean {
  const needsOwnFrame = (inner: AnyNode): boolean =>
    inner.type === 'Super' ||
    inner.type === 'MetaProperty' ||
    (inner.type === 'Identifier' && inner.name === 'arguments')
  const issuesCalls = contains(node.body, (inner) => inner.type === 'CallExpression' && !isMathCall(inner))
  const isNamedExpression = node.type === 'FunctionExpression' && Boolean(node.id)
  return (
    !node.async &&
    !node.generator &&
    !isNamedExpression &&
    issuesCalls &&
    holdsPause(node.body, node) &&
    !contains(node, needsOwnFrame)
  )
}

/**
 * Rewrites JavaScript so that each call tells the runtime its line, and functions can pause at the top of any loop.
 * Authors write plain loops, and the simulator still interleaves all cores in constant memory. No line moves.
 */
export function instrument(code: string, firstSite: number): string {
  const textOf = (node: AnyNode): string => code.slice(node.start, node.end)

  function splice(node: AnyNode, renderChild: (child: AnyNode) => string): string {
    let text = ''
    let at = node.start
    for (const child of childrenOf(node)) {
      // The key and the value of a shorthand property are the same text.
      if (child.start < at) continue
      text += code.slice(at, child.start) + renderChild(child)
      at = child.end
    }
    return text + code.slice(at, node.end)
  }

  /** `(params) { body }` as a generator's, padded with the line breaks of the text that it replaces. */
  function generatorTail(node: AnyFunction, replacedFrom: number): string {
    const params = node.params.map(textOf).join(', ')
    const lineCount = (text: string): number => text.split('\n').length
    const padding = '\n'.repeat(lineCount(code.slice(replacedFrom, node.body.start)) - lineCount(params))
    const body = render(node.body, node, true)
    return `(${params})${padding}{ let ${RESULT}; ${node.body.type === 'BlockStatement' ? body.slice(1, -1) : `return ${body}`} }`
  }

  function renderCall(node: CallExpression, parent: AnyNode, inGenerator: boolean): string {
    const site = firstSite + node.loc!.start.line
    const pauses = inGenerator && canPauseAt(node, parent)
    // An imported function is called as `module.name.call(void 0, ...)`.
    const callee = textOf(node.callee)
      .replace(/\.call$/, '')
      .replaceAll(/\/\/.*|\n/g, '')
    const note = (value: string): string =>
      pauses ? `${RUNTIME_NAME}.enter(${site}, ${callee}, ${value})` : `${RUNTIME_NAME}.at(${site}, ${value})`
    const last = node.arguments.at(-1)
    let text = splice(node, (child) => {
      if (child !== last) return render(child, node, inGenerator)
      return child.type === 'SpreadElement'
        ? `...${note(render(child.argument, child, inGenerator))}`
        : note(render(child, node, inGenerator))
    })
    if (!last && (pauses || isPlainName(node.callee))) text = `${text.slice(0, -1)}...${note('[]')})`
    if (!pauses) return text
    // It starts with a name, not a bracket, so that it cannot continue a line that has no semicolon.
    return `${RESULT} = (${RESULT} = ${text}) === ${RUNTIME_NAME}.PENDING ? yield* ${RUNTIME_NAME}.pendingSteps : ${RESULT}`
  }

  function renderFunction(node: AnyFunction): string {
    const tail = generatorTail(node, node.start)
    if (node.type === 'FunctionDeclaration' && node.id) {
      const { name } = node.id
      return `function ${name}(...args) { return ${RUNTIME_NAME}.start(${name}, ${name}$steps.apply(this, args)) } function* ${name}$steps${tail}`
    }
    const keepsThis =
      node.type === 'ArrowFunctionExpression' && contains(node, ({ type }) => type === 'ThisExpression')
    return `${RUNTIME_NAME}.pausable(function* ${tail}${keepsThis ? '.bind(this)' : ''})`
  }

  function render(node: AnyNode, parent: AnyNode, inGenerator: boolean): string {
    if (node.type === 'CallExpression' && !isMathCall(node)) return renderCall(node, parent, inGenerator)
    if (
      node.type === 'Property' &&
      node.method &&
      !node.computed &&
      shouldBecomeGenerator(node.value as AnyFunction)
    ) {
      return `${textOf(node.key)}: ${RUNTIME_NAME}.pausable(function* ${generatorTail(node.value as AnyFunction, node.start)})`
    }
    if (
      node.type === 'MethodDefinition' &&
      node.kind === 'method' &&
      !node.static &&
      !node.computed &&
      node.key.type === 'Identifier'
    ) {
      const { name } = node.key
      const start = `${name}(...args) { return ${RUNTIME_NAME}.start(this.${name}, this.#${name}$steps(...args)) }`
      if (shouldBecomeGenerator(node.value))
        return `${start} *#${name}$steps${generatorTail(node.value, node.start)}`
    }
    const isMethodBody =
      parent.type === 'MethodDefinition' ||
      (parent.type === 'Property' && (parent.method || parent.kind !== 'init'))
    if (isFunction(node) && !isMethodBody && shouldBecomeGenerator(node)) return renderFunction(node)

    const childrenInGenerator = inGenerator && !isFunction(node) && node.type !== 'ClassBody'
    return splice(node, (child) => {
      const text = render(child, node, childrenInGenerator)
      const isLoopBody = inGenerator && LOOPS.has(node.type) && 'body' in node && child === node.body
      return isLoopBody ? `{ if (${RUNTIME_NAME}.full) yield; ${text} }` : text
    })
  }

  const program = parse(code, { ecmaVersion: 'latest', locations: true, preserveParens: true })
  return code.slice(0, program.start) + render(program, program, false)
}

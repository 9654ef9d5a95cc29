const ABSOLUTE = /^(\/|[a-z]:[\\/]|\\\\)/i
const USUAL_ROOTS =
  'home|Users|root|tmp|usr|opt|var|mnt|srv|nfs|private|Volumes|media|scratch|work|workspace|data\\d*'
const NAME = String.raw`[^\s"'<>|:;,()=\\/]+`
/** The folders of a path. Operators have names such as `/encoder/Add`, so a leading slash is not enough. */
const FOLDERS = new RegExp(
  String.raw`(?<![\w.\\])(?:` +
    [
      String.raw`/(?:home|Users)/${NAME}(?:/(?:${NAME}/)*)?`,
      String.raw`(?:/(?:${USUAL_ROOTS})|~)/(?:${NAME}/)*`,
      String.raw`(?:[A-Za-z]:[\\/]|\\\\)(?:${NAME}[\\/])+`,
      String.raw`/(?:${NAME}/){1,64}(?=${NAME}\.(?:py|so|cc|cpp|cu|c|h|hpp|o|sh|ts|js|json|csv|db|bin|om)\b)`,
    ].join('|') +
    ')',
  'g',
)
const IPV4 = /(?<![\da-z.])(?:\d{1,3}\.){3}\d{1,3}(?!\.?\d)/gi
const HOST_KEY = /^(host|host[_ ]?name|node[_ ]?name)$/i
/** PyTorch's and torch_npu's profilers name their output after the host and the process. */
const HOST_IN_NAME = /(?:^|[\s/\\])([a-z\d][a-z\d.-]{0,252})_\d+(?:_\d+_ascend_(?:pt|ms)|\.\d+\.pt\.trace)/gi

const anyOf = (texts: Iterable<string>): string =>
  [...texts]
    .sort((a, b) => b.length - a.length)
    .map((text) => text.replaceAll(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
    .join('|') || '(?!)'

/** Gives each name a label of its own, so that what differed still differs. */
function labeller(stem: string): (name: string) => string {
  const labels = new Map<string, string>()
  return (name) => labels.get(name) ?? labels.set(name, `${stem}${labels.size + 1}`).get(name)!
}

/** Takes the folders out of paths. Those of `knownPaths` are found even with spaces in them. */
export function pathScrubber(knownPaths: string[]): (text: string) => string {
  const folders = knownPaths
    .filter((path) => ABSOLUTE.test(path))
    .map((path) => path.replace(/[^\\/]*$/, ''))
    .filter((folder) => folder.length > 1)
  const known = new RegExp(String.raw`(?<![\w.])(?:${anyOf(folders)})`, 'g')
  const labelOf = labeller('folder')
  const relabel = (folder: string): string => `${labelOf(folder)}/`
  return (text) => (/[\\/]/.test(text) ? text.replace(known, relabel).replace(FOLDERS, relabel) : text)
}

export function hostsIn(text: string, key = ''): string[] {
  if (HOST_KEY.test(key) && /[a-z]/i.test(text)) return [text, text.replace(/^.*@/, '')]
  return /_ascend_|\.pt\.trace/.test(text) ? Array.from(text.matchAll(HOST_IN_NAME), ([, host]) => host) : []
}

/** Replaces these names, and every IPv4 address. */
export function hostScrubber(hosts: Iterable<string>): (text: string) => string {
  const known = new RegExp(String.raw`(?<![a-zA-Z\d])(?:${anyOf(hosts)})(?![a-zA-Z\d-])`, 'g')
  const labelOf = labeller('host')
  return (text) => text.replace(known, labelOf).replace(IPV4, labelOf)
}

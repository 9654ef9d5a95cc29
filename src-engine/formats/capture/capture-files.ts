import { InputError } from '../../errors'
import type { CaptureFile } from '../../run/capture'
import type { ImportLog } from '../import-log'
import { baseName, folderOf, type ReadContext } from '../input'
import { LimitError } from '../limits'
import { Table } from '../tables/table'
import { fullestExport, isPartialTrace, newestExports } from './exports'
import { MAIN_KINDS, type FoundCapture } from './find-captures'
import type { FileKind, KnownFile } from './recognise'

/** Hands out the files of one capture by kind, and remembers which were used. */
export class CaptureFiles {
  private readonly used = new Set<KnownFile>()

  constructor(
    private readonly capture: FoundCapture,
    readonly log: ImportLog,
    readonly context: ReadContext,
  ) {}

  has(kind: FileKind): boolean {
    return this.ofKind(kind).length > 0
  }

  /** The slices of one export. */
  take(kind: FileKind): KnownFile[] {
    const taken = this.use(fullestExport(this.ofKind(kind)))
    const rivals = this.ofKind(kind).filter((file) => !taken.includes(file) && !isPartialTrace(file))
    if (MAIN_KINDS.includes(kind) && rivals.length > 0) {
      const names = (files: KnownFile[]): string =>
        [...new Set(files.map(({ path }) => baseName(path)))].join(', ')
      this.log.warn(
        `The capture holds more than one export. Used: ${names(taken)}. Not used: ${names(rivals)}.`,
      )
    }
    return taken
  }

  /** For kinds of which a capture has several different files. */
  takeAll(kind: FileKind): KnownFile[] {
    return this.use(newestExports(this.ofKind(kind)))
  }

  readonly table = (file: KnownFile): Table =>
    new Table(file, this.log, (fraction) => this.context.progress(`Reading ${baseName(file.path)}`, fraction))

  /** Reads files that the run can do without. One that cannot be read costs a warning. */
  readOptional<T>(files: KnownFile[], read: (file: KnownFile) => T): T[] {
    return files.flatMap((file) => {
      try {
        return [read(file)]
      } catch (error) {
        if (!(error instanceof InputError) || error instanceof LimitError) throw error
        this.used.delete(file)
        this.log.warn(`${error.message} It was left out.`)
        return []
      }
    })
  }

  list(): CaptureFile[] {
    const { path: root, files } = this.capture
    const folder = files.some(({ path }) => path === root) ? folderOf(root) : root
    return files.map((file) => ({
      path: file.path.startsWith(`${folder}/`)
        ? file.path.slice(folder.length + 1)
        : `../${baseName(file.path)}`,
      kind: file.kind,
      used: this.used.has(file),
    }))
  }

  private ofKind(kind: FileKind): KnownFile[] {
    return this.capture.files.filter((file) => file.kind === kind)
  }

  private use(files: KnownFile[]): KnownFile[] {
    for (const file of files) this.used.add(file)
    return files
  }
}

/** Hands a file to the browser's downloads, or to the desktop's save dialog. */
export function download(fileName: string, content: BlobPart): void {
  const url = URL.createObjectURL(new Blob([content]))
  Object.assign(document.createElement('a'), { href: url, download: fileName }).click()
  setTimeout(() => URL.revokeObjectURL(url), 60_000)
}

/** Bulk bytes inside a part. A store loads each page only when it is asked for. */
export abstract class Pages {
  abstract readonly count: number
  abstract page(index: number): Uint8Array
}

export interface GrowingPages extends Pages {
  /** Keeps a copy of the bytes as the next page. */
  add(bytes: Uint8Array): void
}

import { randomBytes, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

/** Any port, because an SSH tunnel may bring the server to another one. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i

export interface Refusal {
  status: number
  reason: string
}

/** Decides who may use the server: only a holder of the token, from our own page or from no page. */
export class Access {
  readonly token = randomBytes(24).toString('base64url')
  /** Browsers share cookies between ports, so two servers on one machine need two names. */
  private readonly cookieName = `pipescope-${randomBytes(4).toString('hex')}`

  get cookie(): string {
    return `${this.cookieName}=${this.token}; HttpOnly; SameSite=Strict; Path=/`
  }

  refusal({ headers }: IncomingMessage, url: URL): Refusal | undefined {
    if (!LOOPBACK_HOST.test(headers.host ?? ''))
      return { status: 403, reason: 'The Host header is not a loopback name.' }
    if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) {
      return { status: 403, reason: 'Requests from other origins are refused.' }
    }
    const cookies = new URLSearchParams(headers.cookie?.replaceAll(/;\s*/g, '&'))
    const offered = [
      url.searchParams.get('token'),
      headers.authorization?.replace(/^Bearer /, ''),
      cookies.get(this.cookieName),
    ]
    if (offered.some((token) => token && this.isToken(token))) return undefined
    return { status: 401, reason: 'Open the address that "pipescope serve" printed, with its token.' }
  }

  private isToken(offered: string): boolean {
    const [given, wanted] = [Buffer.from(offered), Buffer.from(this.token)]
    return given.length === wanted.length && timingSafeEqual(given, wanted)
  }
}

/**
 * A bundle is this text, its format version and a newline, and then frames: a 32-bit little-endian length and that
 * many bytes. The frames are the chunks of the manifest and then those of each part of each run, in the manifest's
 * order. An empty frame ends the manifest and each part.
 */
export const BUNDLE_MARK = 'Pipescope bundle '
export const BUNDLE_VERSION = 1
export const FRAME_LENGTH_BYTES = 4

/**
 * One line of pixels that is stretched over a row. A dense row has a slice on every pixel,
 * and setting those is many times cheaper than filling a rectangle for each.
 */
export class PixelStrip {
  private readonly context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!
  private image = new ImageData(1, 1)
  private pixels = new Uint32Array(0)
  private readonly packedColors = new Map<string, number>()
  private isBlank = true

  clear(width: number): void {
    if (this.pixels.length !== width) {
      this.context.canvas.width = width
      this.image = new ImageData(width, 1)
      this.pixels = new Uint32Array(this.image.data.buffer)
    }
    this.pixels.fill(0)
    this.isBlank = true
  }

  /** `color` is #rrggbb. Where two fills meet on a pixel, the more opaque one stays. */
  fill(left: number, right: number, color: string, alpha: number): void {
    let packed = this.packedColors.get(color)
    if (packed === undefined) {
      packed = parseInt(color.slice(5, 7) + color.slice(3, 5) + color.slice(1, 3), 16)
      this.packedColors.set(color, packed)
    }
    const opacity = Math.round(alpha * 255)
    for (let x = left; x < right; x++)
      if (this.pixels[x] >>> 24 < opacity) this.pixels[x] = (opacity << 24) | packed
    this.isBlank = false
  }

  stretchOnto(context: CanvasRenderingContext2D, top: number, height: number): void {
    if (this.isBlank) return
    this.context.putImageData(this.image, 0, 0)
    context.imageSmoothingEnabled = false
    context.drawImage(this.context.canvas, 0, top, this.pixels.length, height)
  }
}

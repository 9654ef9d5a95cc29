import { auto_schedule, conv, defineKernel, int, placeholder, vrelu } from 'pipescope/tensor-engine'

export default defineKernel({
  description: 'A convolution with bias and ReLU. The default is a 3 x 3 layer of ResNet-50.',
  params: {
    batch: int(8),
    channels: int(128),
    size: int(28, { description: 'The side of the input' }),
    filters: int(128),
    window: int(3, { description: 'The side of a filter' }),
    stride: int(1),
  },
  checkParams: { batch: 2, channels: 19, size: 11, filters: 21 },

  build({ params: { batch, channels, size, filters, window, stride } }) {
    const x = placeholder([batch, channels, size, size], 'x')
    const w = placeholder([filters, channels, window, window], 'w')
    const bias = placeholder([filters], 'bias')
    const pad = Math.floor(window / 2)
    return auto_schedule(vrelu(conv(x, w, bias, 'fp16', pad, pad, stride, stride, true)))
  },
})

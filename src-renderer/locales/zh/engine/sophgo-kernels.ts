export default {
  kernel: {
    'z = x + y in int8, saturated. The sum is widened to 16 bits on its way.':
      'int8 的饱和加法 z = x + y，中间结果扩展到 16 位。',
    'Elements of a tile in each slice': '一个分块在每个切片中的元素数',
    'A padded 3 x 3 convolution in int8, with a 16-bit bias, a ReLU and a shift, in bands of rows.':
      '带填充的 int8 3 x 3 卷积，含 16 位偏置、ReLU 和移位，按行分条带计算。',
    'Input channels': '输入通道数',
    'Output channels': '输出通道数',
    'Output rows in a tile': '每个分块的输出行数',
    'C[m, n] = (A[m, k] x B[k, n]) >> shift in int8. Partial sums are kept shifted, in 16 bits.':
      'int8 的 C[m, n] = (A[m, k] x B[k, n]) >> shift。部分和移位后以 16 位保存。',
    'Every operation waits for the one before it.': '每个操作都等待前一个操作。',
    'Each step stores, loads and computes three different tiles in one parallel group.':
      '每一步在同一个并行组中对三个不同的分块分别搬出、搬入和计算。',
    'Odd and even tiles each have a stream, and are issued in turn.':
      '奇数和偶数分块各用一条 Stream，交替发射。',
    "z = x + 0.25, or x + y: the four steps of the PPL guide's ladder.":
      'z = x + 0.25 或 x + y：PPL 指南中的四步优化。',
    'The tensor keeps its channels, which may leave lanes idle.': '张量保持原有通道数，可能有 Lane 空闲。',
    'It is reshaped to one channel for each lane.': '重排为每个 Lane 一个通道。',
    'enable_pipeline overlaps the copies with the adds.': 'enable_pipeline 使搬运与加法重叠。',
    'Each core takes a share of W.': '每个核分担 W 的一部分。',
    'C of the plain variant': 'plain 变体的 C',
    'C[m, n] = A[m, k] x B[k, n], with rows on the lanes and C in 32 bits.':
      'C[m, n] = A[m, k] x B[k, n]，各行分布在 Lane 上，C 为 32 位。',
    'One core, whose loads wait for the product before.': '单核，搬入要等待前一次乘法。',
    'enable_pipeline overlaps them.': 'enable_pipeline 使两者重叠。',
    'The cores take tiles in turn.': '各核轮流处理分块。',
  },
}

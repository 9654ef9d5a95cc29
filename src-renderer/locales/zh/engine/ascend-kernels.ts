export default {
  kernel: {
    '{what:kernel} After the component-roofline study (ASPLOS 2025).':
      '{what}依据部件级 Roofline 研究（ASPLOS 2025）。',
    'y = ReLU(x + c), with one row c for all rows of x.': 'y = ReLU(x + c)，x 的所有行共用一行 c。',
    'Computes in the buffer that x is loaded into, and loads c again for every tile.':
      '在搬入 x 的缓冲区中原地计算，每个分块都重新搬入 c。',
    'The result has a buffer of its own, so the next load need not wait for the store.':
      '结果有单独的缓冲区，下一次搬入不必等待搬出。',
    'Also loads c once, before the loop.': '此外，c 只在循环之前搬入一次。',
    'Elements in a row': '每行的元素数',
    'Rows per tile': '每个分块的行数',
    'z = x + y, from a scalar loop to a tuned vector kernel.': 'z = x + y，从标量循环到调优后的矢量核函数。',
    'Adds one element at a time on the scalar unit.': '在标量单元上逐个元素相加。',
    'Vector adds; with one buffer per tensor, each load waits for the add before it.':
      '矢量加法；每个张量只有一块缓冲区，每次搬入都要等待前一次加法。',
    'Two buffers per tensor, so that loads, adds and stores overlap.':
      '每个张量两块缓冲区，使搬入、加法和搬出重叠。',
    'The inputs, read once, bypass L2 and leave it to the output.': '只读一次的输入绕过 L2，把它留给输出。',
    'Also offsets y in UB, so that it is read from other bank groups than x.':
      '此外，在 UB 中偏移 y，使它与 x 位于不同的 bank group。',
    'Elements per copy': '每次搬运的元素数',
    'Vector cores': 'Vector 核数',
    'Average pooling of [images, height, width, {channels}].':
      '对 [images, height, width, {channels}] 做平均池化。',
    'One Add with a repeat of 1 for each pixel and each place in the window.':
      '每个像素、窗口中的每个位置各用一条 repeat 为 1 的 Add。',
    'One Add repeats over a whole row of pixels.': '一条 Add 通过 repeat 覆盖一整行像素。',
    'The side of the window': '窗口的边长',
    'Does nothing, to measure a launch.': '不做任何事，用于测量启动开销。',
    'Vector cores.': 'Vector 核。',
    'Cube cores.': 'Cube 核。',
    'Each cube core with its vector cores.': '每个 Cube 核及其 Vector 核。',
    'Reads an FP16 matrix tile by tile, to measure the way from GM.':
      '逐块读取一个 FP16 矩阵，用于测量从 GM 搬入的通路。',
    'Each core reads its own rows.': '每个核读取各自的行。',
    'Every core reads the whole matrix, all in one order.': '每个核都以相同顺序读取整个矩阵。',
    'Every core reads the whole matrix, each from a different row on.':
      '每个核都读取整个矩阵，但起始行各不相同。',
    'Runs of columns, each finished before the next': '按列切分的段数，逐段完成',
    'Over each slice': '每段读取的遍数',
    "Verrocchio's microbenchmark: a load, and a store that starts some scalar no-ops later, share the bus.":
      'Verrocchio 的微基准：一次搬入与晚若干条标量空指令开始的一次搬出共享总线。',
    'Per core': '每个核',
    'Scalar no-ops before the store': '搬出之前的标量空指令数',
    'y = ReLU(conv(x, w) + skip): a 3x3 Conv2D on small maps, with its residual.':
      'y = ReLU(conv(x, w) + skip)：小特征图上带残差的 3x3 Conv2D。',
    'Loads the filters for every image, and builds the result in the buffer that the residual is loaded into.':
      '每张图都重新搬入卷积核，并在搬入残差的缓冲区中生成结果。',
    'Loads the filters once, and gives the result a buffer of its own.':
      '卷积核只搬入一次，结果有单独的缓冲区。',
    'Height and width': '高和宽',
    'Channels of x': 'x 的通道数',
    'Channels of y': 'y 的通道数',
    'A 3x3 depthwise convolution of [images, channels / 16, side, side, 16] on the cube unit.':
      '在 Cube 单元上对 [images, channels / 16, side, side, 16] 做 3x3 Depthwise 卷积。',
    'Loads a plane row by row, convolves it and stores it, with barriers between the steps.':
      '逐行搬入一个平面，卷积后搬出，各步之间有屏障。',
    'Issues the next load as soon as the last reader of its buffer, ahead of the drain and the store.':
      '缓冲区最后一次被读取后立即发射下一次搬入，先于结果的取出和搬出。',
    'Also drops the barriers, which guard nothing that the flags do not.':
      '此外，去掉屏障，因为同步标志已足以保序。',
    'Also keeps two planes in L1, so that one is loaded while the other is read.':
      '此外，在 L1 中保留两个平面，一个搬入时读取另一个。',
    'Also loads a plane with one copy.': '此外，一次搬运即搬入一个平面。',
    'Height and width of the input': '输入的高和宽',
    'Output pixels per Mmad': '每条 Mmad 的输出像素数',
    'y[batch, outputs] = x[batch, inputs] x w[inputs, outputs], for a small batch.':
      'y[batch, outputs] = x[batch, inputs] x w[inputs, outputs]，用于小 batch。',
    'Loads the weights 16 rows at a time.': '每次搬入 16 行权重。',
    'Loads a whole tile of the weights with one copy.': '一次搬运即搬入整块权重。',
    'y = GeLU(x), in its tanh form.': 'y = GeLU(x)，采用 tanh 形式。',
    'Follows the formula, with tanh u as (e^2u - 1) / (e^2u + 1).':
      '按公式计算，tanh u 取 (e^2u - 1) / (e^2u + 1)。',
    'Computes the same function as x / (1 + e^-2u), in 7 instructions rather than 13.':
      '按 x / (1 + e^-2u) 计算同一函数，指令从 13 条减为 7 条。',
    'Microbenchmark: every core reads random fp16 pixels from GM, with one small copy each.':
      '微基准：每个核从 GM 随机读取 fp16 像素，每个像素一次小搬运。',
    'Microbenchmark: every core adds to random fp32 pixels in GM, with one small atomic copy each.':
      '微基准：每个核向 GM 中随机的 fp32 像素累加，每个像素一次小的原子搬运。',
    'y[m, n] = a[m, k] x b[k, n] + c[m, n], apart and fused.':
      'y[m, n] = a[m, k] x b[k, n] + c[m, n]，分开与融合两种写法。',
    'Writes the whole product to GM, then reads it back to add c.': '把整个乘积写到 GM，再读回来加 c。',
    'Adds c to each tile of the product while it is in UB.': '趁乘积的每个分块还在 UB 中时加 c。',
    'C[m, n] = A[m, k] x B[k, n] on the cube unit.': '在 Cube 单元上计算 C[m, n] = A[m, k] x B[k, n]。',
    'One buffer at every level, and one trip to GM for each step of K.':
      '每级只有一块缓冲区，K 的每一步都访问一次 GM。',
    'Two buffers in L1, L0A and L0B, so that loads overlap the cube.':
      'L1、L0A 和 L0B 各有两块缓冲区，使搬入与 Cube 计算重叠。',
    'Each trip to GM brings several steps of K into L1.': '每次访问 GM 都把 K 的多步数据搬入 L1。',
    'Also walks the tiles in bands, so that panels are found in L2.':
      '此外，按条带遍历分块，使数据能在 L2 中命中。',
    'Rows of C per tile': '每个分块中 C 的行数',
    'Columns of C per tile': '每个分块中 C 的列数',
    'K per Mmad': '每条 Mmad 的 K',
    'Steps of K per copy into L1': '每次搬入 L1 的 K 步数',
    'The gradients of multi-scale deformable attention, with an atomic scatter-add for the maps.':
      '多尺度可变形注意力的梯度，特征图的梯度用原子 Scatter 累加。',
    'Scatters two neighbouring pixels at once, and half of the cores scatter before their other phase.':
      '一次 Scatter 两个相邻像素，且一半的核先做 Scatter 再做另一阶段。',
    'All cores scatter at the same time.': '所有核同时做 Scatter。',
    'Scatters one pixel at a time.': '每次 Scatter 一个像素。',
    'Neither staggered phases nor fused scatters.': '既不错峰，也不融合 Scatter。',
    'Multi-scale deformable attention: gathers from one channel of a map at a time, held in UB.':
      '多尺度可变形注意力：每次把特征图的一个通道放在 UB 中做 Gather。',
    'Gathers two neighbouring pixels as one fp32, and fills the UB that each level leaves free.':
      '把两个相邻像素当作一个 fp32 来 Gather，并用满每一层剩余的 UB。',
    'Every level uses the vector length that fits beside the largest map.':
      '每一层都使用最大特征图旁能容纳的矢量长度。',
    'Gathers one pixel at a time.': '每次 Gather 一个像素。',
    'Neither fused gathers nor adaptive vector length.': '既不融合 Gather，也不自适应矢量长度。',
    'Also store the gathered values, for the backward pass': '同时搬出 Gather 到的值，供反向使用',
    'Pad the map, without which a fused gather misreads': '填充特征图，否则融合的 Gather 会读错',
    'The most queries in a step, where UB has room for them': 'UB 容量允许时，每步最多处理的 Query 数',
    'The side of the largest map. Each level halves it': '最大特征图的边长，逐层减半',
    'By default one for each pixel': '默认每个像素一个',
    'The share of samples that touch their map': '落在特征图内的采样点比例',
    'Each copy moves two neighbouring pixels of 32 channels.': '每次搬运两个相邻的 32 通道像素。',
    'Each copy moves one pixel of 32 channels.': '每次搬运一个 32 通道像素。',
    'In the array': '数组中的数量',
    'On each core': '每个核上的数量',
    'z = x * y.': 'z = x * y。',
    'The product overwrites x, so the next load waits for the store.':
      '乘积覆盖 x，因此下一次搬入要等待搬出。',
    'The product has a buffer of its own.': '乘积有单独的缓冲区。',
    "A library's flash attention, as a schedule: it moves and computes all that the operator does, but keeps no running maximum.":
      '算子库 Flash Attention 的调度：搬运量和计算量与该算子相同，但不维护滚动最大值。',
    'Scores on the cube, softmax on the vector cores, and the weighted values on the cube again.':
      '在 Cube 上算分数，在 Vector 核上做 Softmax，再回到 Cube 上加权求和。',
    'Scores and their gradient, then the gradients of queries, keys and values.':
      '先算分数及其梯度，再算 Query、Key 和 Value 的梯度。',
    'The layout is BNSD rather than BSH': '排布为 BNSD 而非 BSH',
    "A library's convolution, as a product with the img2col matrix of x[batch, C1, height, width, C0].":
      '算子库的卷积，写成与 x[batch, C1, height, width, C0] 的 img2col 矩阵相乘。',
    'y[pixel, filter]. The gradient of the input is this too, with x and y exchanged.':
      'y[pixel, filter]。交换 x 和 y 即得输入的梯度。',
    'w[tap, filter] from x and the gradient of y, summed over all pixels.':
      '由 x 和 y 的梯度求 w[tap, filter]，对所有像素求和。',
    'Fewer than n are broadcast': '少于 n 个则广播',
    "A library's element-wise operator. A broadcast costs what it would, but keeps no values in place.":
      '算子库的逐元素算子。广播的开销与实际相同，但不保证数值的位置。',
    'The outputs replace the first inputs': '输出覆盖前几个输入',
    'The last two inputs, and perhaps the two outputs, are halves of one tensor':
      '最后两个输入（或许还有两个输出）是同一张量的两半',
    "A library's batched product C[m, n] = A[m, k] x B[k, n].":
      '算子库的批量矩阵乘 C[m, n] = A[m, k] x B[k, n]。',
    'One B serves the whole batch': '整个 batch 共用一个 B',
    'A needs no ND-to-NZ conversion': 'A 无需 ND 到 NZ 的转换',
    "A library's copy, slice, concatenation or gather: rows of bytes pass through UB unchanged.":
      '算子库的拷贝、切片、拼接或 Gather：各行字节原样经过 UB。',
    'Bytes from row to row': '行与行之间的字节数',
    '1 where every row has an address of its own': '每行地址各自独立时取 1',
    "A library's reduction of x[batch, outer, kept, inner] over outer and inner, in FP32.":
      '算子库的归约：以 FP32 沿 outer 和 inner 归约 x[batch, outer, kept, inner]。',
    "A library's softmax or normalisation along rows, or its gradient.":
      '算子库沿行的 Softmax 或归一化，或其梯度。',
    "A library's transpose or change of format: y[batch, cols, rows] from x[batch, rows, cols].":
      '算子库的转置或格式转换：由 x[batch, rows, cols] 得到 y[batch, cols, rows]。',
    'The forward result stays in FP32': '前向结果保留为 FP32',
    'Every core is launched, even one with no tile': '启动全部核，包括没有分到数据块的核',
    'The other rows are padding': '其余的行是填充',
    'Elements that stay together; more than 1 must fill whole blocks':
      '保持连续的元素数；大于 1 时须填满整个 block',
    'The p-norm distance of every pair of n rows of length m, in the order of torch.pdist.':
      '长度为 m 的 n 行两两之间的 p 范数距离，顺序与 torch.pdist 相同。',
    'Keeps row i, or a chunk of it, in UB for several rows j, and reduces on the vector unit alone.':
      '把第 i 行或其一段留在 UB 中供多个第 j 行使用，并只在 Vector 单元上归约。',
    "Reduces with the library's routine, which waits for the scalar unit at every pair.":
      '用库函数归约，每一对行都要等待标量单元。',
    'Loads row i again for every pair.': '每一对行都重新搬入第 i 行。',
    'The norm: 0, 1, 2, inf, or any other through the power routine':
      '范数：0、1、2、inf，其他值通过幂函数计算',
    'Rows j for each chunk of row i, where whole rows do not fit in UB':
      'UB 放不下整行时，第 i 行的每一段对应的 j 行数',
    'The largest input under --check. At 200, squares overflow fp16':
      '--check 时输入的最大值。取 200 时平方会溢出 fp16',
    'Microbenchmark: every core gathers random pixels from an fp16 map in its UB, again and again.':
      '微基准：每个核反复从其 UB 中的 fp16 特征图随机 Gather 像素。',
    'Each offset reads two neighbouring pixels, as one fp32.': '每个偏移把两个相邻像素当作一个 fp32 读取。',
    'Each offset reads one pixel.': '每个偏移读取一个像素。',
    'The side of the map': '特征图的边长',
    'Offsets in one gather': '一次 Gather 的偏移数',
    'Gathers on each core': '每个核的 Gather 次数',
    'C[m, n] = A[m, k] x s (W - z): fp16 activations by int4 weights, on decoupled cores.':
      'C[m, n] = A[m, k] x s (W - z)：在分离架构上计算 fp16 激活与 int4 权重的乘积。',
    'Vector cores dequantise, cube cores multiply slices of K, and vector cores sum the slices.':
      'Vector 核反量化，Cube 核计算 K 的各个切片，再由 Vector 核求和。',
    'Each cube core takes all of K for its tiles of C, so few tiles leave cores idle.':
      '每个 Cube 核为其 C 分块处理整个 K，分块少时会有核空闲。',
    'The Split-K multiplication alone, on weights that are stored as fp16.':
      '只做 Split-K 乘法，权重以 fp16 存储。',
    'Tokens in the batch': 'batch 中的 Token 数',
    'Slices of K': 'K 的切片数',
    'Tensors that are joined or split, each of `rows` rows': '被拼接或拆分的张量数，每个有 `rows` 行',
    Elements: '元素数',
    Rows: '行数',
  },
}

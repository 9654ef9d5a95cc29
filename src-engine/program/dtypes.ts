export const DTYPE_BYTES = {
  fp16: 2,
  bf16: 2,
  fp32: 4,
  int4: 0.5,
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
} as const

export type Dtype = keyof typeof DTYPE_BYTES

export const isFloat = (dtype: Dtype): boolean => dtype === 'fp16' || dtype === 'bf16' || dtype === 'fp32'

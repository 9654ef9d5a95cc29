/** A column's title without what varies: case, spaces, underscores, full-width forms and the spelling of micro. */
export function columnKey(title: string): string {
  return title
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('μ', 'u')
    .replaceAll(/[\s_\ufeff]/g, '')
}

/** Each kind of table, and patterns that some column keys of its header must match. The first kind that fits holds. */
const SIGNATURES = {
  mlu_kernel_details: [/^kernelname$/, /^duration\(/, /^(correlationid|operator|externalid)$/, /^starttime/],
  op_basic_info: [/^opname$/, /^taskduration\(/, /^(pid|currentfreq|ratedfreq)$/],
  op_metrics: [/^blockid$/, /^subblockid$/],
  operator_memory: [/^name$/, /^size\(/, /^allocationtime/],
  op_summary: [
    /^(op)?name$/,
    /^(task)?duration\([mun]?s\)$/,
    /^((task)?starttime|acceleratorcore|tasktype|optype)/,
  ],
  task_time: [/^kernelname$/, /^kerneltype$/, /^tasktime\(/],
  mindspore_times: [/^full(op|kernel)name$/, /^executiontime/],
  mindspore_framework: [/^full(op|kernel)name$/, /^(op|kernel)type$/],
  step_trace_time: [/^step$/, /^computing/, /^free/],
  instr_exe: [/^instr$/, /^pipe$/, /^cycles$/],
  code_exe: [/^code$/, /^callcount$/, /^cycles$/],
  op_statistic: [/^optype$/, /^coretype$/, /^count$/, /^totaltime/],
  api_statistic: [/^apiname$/, /^count$/],
  operator_details: [/^name$/, /^hostselfduration/],
  l2_cache: [/^hitrate/, /^victimrate/],
  memory_record: [/^component$/, /^totalallocated/],
  npu_module_mem: [/^component$/, /^totalreserved/],
} satisfies Record<string, RegExp[]>

export type TableKind = keyof typeof SIGNATURES

export function tableKindOf(titles: string[]): TableKind | undefined {
  const keys = titles.map(columnKey)
  const kinds = Object.keys(SIGNATURES) as TableKind[]
  return kinds.find((kind) => SIGNATURES[kind].every((pattern) => keys.some((key) => pattern.test(key))))
}

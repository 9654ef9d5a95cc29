import { closeSync, openSync, writeSync } from 'node:fs'

const OPERATORS = ['Add', 'MatMulV3', 'Cast', 'RmsNorm', 'FlashAttentionScore', 'SwiGlu', 'Transpose', 'Mul']
const [PYTHON, CANN, DEVICE, HBM] = [3096504, 3170820320, 3170820512, 3170820640]
export const EVENTS_PER_LAUNCH = 10
export const SLICES_PER_LAUNCH = 5

const START_US = 1736408883000000
const ts = (ns: number) => `"${START_US + Math.floor(ns / 1000)}.${String(ns % 1000).padStart(3, '0')}"`

/** The events of one operator launch, as torch_npu writes them: string times, args, and two flows to the device. */
function launchEvents(launch: number, random: () => number) {
  const op = `${OPERATORS[launch % OPERATORS.length]}${Math.floor(random() * 40)}`
  const hostNs = launch * 60_000 + Math.floor(random() * 5000)
  const deviceNs = hostNs + 200_000 + Math.floor(random() * 5000)
  const stream = 2 + Math.floor(random() * 4)
  const dur = (us: number) => (us + random() * 5).toFixed(3)
  const npuId = ts(deviceNs).replaceAll(/\D/g, '')
  const [host, cann, device] = [
    `"pid": ${PYTHON}, "tid": ${PYTHON}`,
    `"pid": ${CANN}, "tid": 3099702`,
    `"pid": ${DEVICE}, "tid": ${stream}`,
  ]
  const dims = `${32 << Math.floor(random() * 8)},1024;\\r\\n1024,${32 << Math.floor(random() * 8)}`
  return [
    `{"ph": "X", "name": "aten::${op}", ${host}, "ts": ${ts(hostNs)}, "dur": ${dur(40)}, "cat": "cpu_op", "args": {"Sequence number": ${launch}, "Fwd thread id": 0, "Input Dims": "${dims}", "Input type": "float;\\r\\nfloat"}}`,
    `{"ph": "X", "name": "Enqueue", ${host}, "ts": ${ts(hostNs + 8000)}, "dur": ${dur(5)}, "cat": "enqueue", "args": {"correlation_id": ${launch}}}`,
    `{"name": "AscendCL@aclnn${op}", ${cann}, "ts": ${ts(hostNs + 20_000)}, "dur": ${dur(25)}, "args": {"Thread Id": 3099702, "Mode": "ACL_NN", "level": "acl", "id": "aclnn${op}", "item_id": "0", "connection_id": ${launch}}, "ph": "X"}`,
    `{"name": "Node@launch", ${cann}, "ts": ${ts(hostNs + 24_000)}, "dur": ${dur(5)}, "args": {"Thread Id": 3099702, "Mode": "launch", "level": "node", "id": "launch", "item_id": "${op}", "connection_id": ${launch}}, "ph": "X"}`,
    `{"name": "aclnn${op}_${op}AiCore", ${device}, "ts": ${ts(deviceNs)}, "dur": ${dur(30)}, "args": {"Model Id": 4294967295, "Task Type": "AI_CORE", "Physic Stream Id": ${stream}, "Task Id": ${launch % 65536}, "Batch Id": 0, "Subtask Id": 4294967295, "connection_id": ${launch}}, "ph": "X"}`,
    `{"name": "HostToDevice${launch}", "ph": "s", "cat": "HostToDevice", "id": "${launch}", ${cann}, "ts": ${ts(hostNs + 24_000)}}`,
    `{"name": "HostToDevice${launch}", "ph": "f", "id": "${launch}", "ts": ${ts(deviceNs)}, "cat": "HostToDevice", ${device}, "bp": "e"}`,
    `{"ph": "s", "bp": "e", "name": "torch_to_npu", "id": ${npuId}, ${host}, "ts": ${ts(hostNs)}, "cat": "async_npu"}`,
    `{"ph": "f", "bp": "e", "name": "torch_to_npu", "id": ${npuId}, ${device}, "ts": ${ts(deviceNs)}, "cat": "async_npu"}`,
    `{"name": "HBM ${launch % 4}/Read", "ts": ${ts(deviceNs)}, "pid": ${HBM}, "tid": 0, "args": {"Read(MB/s)": ${(random() * 1e5).toFixed(2)}}, "ph": "C"}`,
  ].join(', ')
}

/** Writes a seeded trace in Ascend's style. Its lane names come last. */
export function writeAscendTrace(file: string, events: number) {
  let seed = 1
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const descriptor = openSync(file, 'w')
  let text = '['
  for (let launch = 0; launch < events / EVENTS_PER_LAUNCH; launch++) {
    text += `${launchEvents(launch, random)}, `
    if (text.length < 1 << 20) continue
    writeSync(descriptor, text)
    text = ''
  }
  const names = { Python: PYTHON, CANN, 'Ascend Hardware': DEVICE, HBM }
  const metadata = Object.entries(names).map(([name, pid]) =>
    JSON.stringify({ ph: 'M', name: 'process_name', pid, tid: 0, args: { name } }),
  )
  writeSync(descriptor, `${text}${metadata.join(', ')}]`)
  closeSync(descriptor)
  return file
}

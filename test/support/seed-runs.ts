import { jobFolder, kernelDetails } from './captures'
import type { commandLine } from './cli'
import { ascendSource } from './kernels'
import { SMALL_CAPTURE } from './operator-capture'
import { scratchFile, scratchFolder } from './scratch'

export const RACY_KERNEL = ascendSource(`const x = gm.input('x', 'fp16', 128)
  return { blockDim: 1, vector(k) { const a = k.TBuf('UB', 'fp16', 128)
  k.DataCopy(a, x, 128)
  k.Relu(a, a, 128) } }`)

const rankFile = (computeUs: number) =>
  kernelDetails([
    {
      name: 'aclnnMul_MulAiCore_Mul',
      type: 'Mul',
      shape: '4096,1024;4096,1024',
      startUs: 0,
      us: computeUs,
      counters: [10, 18_000, 0.25, 0.9],
    },
    { name: 'hcom_allReduce', startUs: computeUs, us: 510 - computeUs },
    {
      name: 'aclnnAdd_AddAiCore_Add',
      type: 'Add',
      shape: '64,64;64,64',
      startUs: 520,
      us: 5,
      counters: [4, 7200, 0.1, 0.3],
    },
  ])

function operatorFolder() {
  const folder = scratchFolder()
  const files = {
    'OpBasicInfo.csv': 'Op Name,Op Type,Task Duration(us),Block Dim,Current Freq\nAddCustom,vector,12,2,1800',
    'PipeUtilization.csv':
      'block_id,sub_block_id,aiv_time(us),aiv_total_cycles,aiv_vec_time(us),aiv_mte2_time(us),GM_to_UB_datas(KB)\n' +
      '0,vector0,10,18000,2,8,256\n1,vector0,9,16200,2,7,256',
    'core0.veccore0/core0.veccore0_instr_exe.csv':
      'instr,addr,pipe,call_count,cycles,running_time(us),detail\nVADD,0x10,VECTOR,8,3600,2,dtype:F16',
  }
  for (const [path, text] of Object.entries(files)) scratchFile(`OPPROF_1/${path}`, `${text}\n`, folder)
  return folder
}

/** A small run of each kind, by id. */
export function seedRuns(cli: ReturnType<typeof commandLine>) {
  const profile = (...args: string[]): string => JSON.parse(cli.run('profile', ...args, '--json').stdout).run
  const imported = (path: string): string[] => cli.json('import', path).runs.map(({ run }) => run)
  const add = (variant: string) => profile('ascend/add-relu', '--variant', variant, '--check')
  const job = jobFolder('kernel_details.csv', [rankFile(500), rankFile(200)])
  scratchFile('rank_0/api_statistic.csv', 'Level,API Name,Time(us),Count\nacl,aclrtMemcpy,12,3\n', job)
  const [slowRank, fastRank] = imported(job)
  return {
    kernel: add('baseline'),
    tunedKernel: add('mrt'),
    racyKernel: profile(scratchFile('racy.ts', RACY_KERNEL), '--chip', 'ascend-910b2'),
    job: profile('fabric/allgather', '--variant', 'unicast-paired'),
    waves: profile('maca/bank-conflicts', '--check'),
    slowRank,
    withShapes: imported(scratchFile('kernel_details.csv', SMALL_CAPTURE))[0],
    fastRank,
    operator: imported(operatorFolder())[0],
    repairedTrace: imported(
      scratchFile('cut.json', '[{"ph":"X","name":"op","pid":1,"tid":1,"ts":0,"dur":9},{"ph'),
    )[0],
  }
}

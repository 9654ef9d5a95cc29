/** A kernel_details.csv of a product, its activation, and an operator with no model. */
export const SMALL_CAPTURE = `Name,Type,Accelerator Core,Start Time(us),Duration(us),Input Shapes,Input Data Types,Input Formats,Output Shapes,Output Data Types,Output Formats
linear,MatMulV2,AI_CORE,0,40.5,"1024,1024;2048,1024",FLOAT16;FLOAT16,ND;ND,"1024,2048",FLOAT16,ND
activation,Gelu,AI_VECTOR_CORE,9000,20.5,"1024,2048",FLOAT16,ND,"1024,2048",FLOAT16,ND
order,Sort,AI_VECTOR_CORE,18000,9.5,4096,FLOAT,ND,4096,FLOAT,ND
`

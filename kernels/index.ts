// AssemblyScript, compiled by scripts/kernels.js. columnar/kernels.ts describes each function to its callers.
export { copyFields, measureFields, readDates, readNumbers } from './csv-fields';
export { scanRecords } from './csv-scanner';
export { copyByteArrays, measureByteArrays, readInt64, unpackBits } from './parquet';
export { compressSnappy, decompressSnappy } from './snappy';

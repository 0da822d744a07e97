// Makes a file of tests run without WebAssembly.
import { openLoops } from '../simd/index.ts';

openLoops(false);

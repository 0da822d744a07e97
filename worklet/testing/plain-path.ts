// Makes a file of tests run without WebAssembly.
import { openCore } from '../bridge/lender.ts';

openCore(false);

// All that builds a custom wave's tables.
export { recoverCoefficients } from './recover.ts';
export { TableJob } from './table-job.ts';

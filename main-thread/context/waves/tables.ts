// All that builds a custom wave's tables.
export { peakPointsFor } from './peak-points.ts';
export { recoverCoefficients } from './recover.ts';
export { TableJob } from './table-job.ts';

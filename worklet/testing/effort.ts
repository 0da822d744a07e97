/** How far a long test goes. A file that uses this belongs in the project `long` of vite.config.ts. */
export const effort = (quick: number, full: number): number => (process.env.FULL_EFFORT ? full : quick);

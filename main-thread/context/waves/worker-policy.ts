/** Whether a Worker may build tables. Once the page or the browser has refused one, the page builds them all. */
export const workerPolicy = { isAllowed: true };

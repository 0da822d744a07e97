/** Vite bundles the Worker, and carries it as text. */
declare module '*/table-worker.ts?worker&inline' {
  const TableWorker: new () => Worker;
  export default TableWorker;
}

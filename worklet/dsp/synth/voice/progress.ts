/** What a step of `Layer.prepare` did. A pool that is begun leaves an older one as garbage. */
export enum Progress {
  ready,
  begun,
  building,
}

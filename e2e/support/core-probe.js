// Watches a context's audio thread: the size of the core's memory, and how long its messages take. Call it before the load.
const PROBE = `
let memory;
let longest = 0;
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(...given) { super(...given); memory = this.exports.memory; }
};
const { set } = Object.getOwnPropertyDescriptor(MessagePort.prototype, 'onmessage');
Object.defineProperty(MessagePort.prototype, 'onmessage', {
  set(handle) {
    set.call(this, handle && ((event) => {
      const from = Date.now();
      handle(event);
      longest = Math.max(longest, Date.now() - from);
    }));
  },
});
registerProcessor('core-probe', class extends AudioWorkletProcessor {
  constructor() {
    super();
    set.call(this.port, () => {
      this.port.postMessage({ megabytes: memory?.buffer.byteLength / 2 ** 20, longestMilliseconds: longest });
      longest = 0;
    });
  }
  process() { return true; }
});`;

/** Gives a function that asks. `longestMilliseconds` is since the last time. */
export async function probeCore(context) {
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([PROBE], { type: 'text/javascript' })));
  const { port } = new AudioWorkletNode(context, 'core-probe');
  return () =>
    new Promise((resolve) => {
      port.onmessage = ({ data }) => resolve(data);
      port.postMessage(null);
    });
}

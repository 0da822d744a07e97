// Listens to the speakers of a page and of its frames.

/** Runs in each frame. The top page keeps a record for each live context, which outlasts the frame. */
export function installEar() {
  const { connect } = AudioNode.prototype;
  const ears = new Map();
  top.records ??= [];
  AudioNode.prototype.connect = function (target, ...rest) {
    const { context } = this;
    if (target === context.destination && context instanceof AudioContext) {
      if (!ears.has(context)) {
        const [ear, record] = [new AnalyserNode(context, { fftSize: 16384 }), { context, peak: 0 }];
        const samples = new Float32Array(ear.fftSize);
        ears.set(context, ear);
        top.records.push(record);
        setInterval(() => {
          ear.getFloatTimeDomainData(samples);
          record.peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), record.peak);
        }, 30);
      }
      connect.call(this, ears.get(context));
    }
    return connect.call(this, target, ...rest);
  };
}

/** How many contexts are not closed, and the peak of all that those have played. */
export const heard = (page) =>
  page.evaluate(() => {
    const open = records.filter(({ context }) => context.state !== 'closed');
    return { contexts: open.length, peak: Math.max(0, ...open.map(({ peak }) => peak)) };
  });

// A wavetable's file, and dropping it on the panel.

const LENGTH = 2048;

/** A 16-bit WAV with Serum's mark. Each cycle is one partial. */
export function tableWav(partials) {
  const chunk = (id, body) => {
    const head = Buffer.from(`${id}size`);
    head.writeUInt32LE(body.length, 4);
    return Buffer.concat([head, body]);
  };
  const samples = Int16Array.from(
    { length: partials.length * LENGTH },
    (_, i) => 30000 * Math.sin((2 * Math.PI * partials[Math.floor(i / LENGTH)] * i) / LENGTH),
  );
  const chunks = [
    chunk('fmt ', Buffer.from(Uint16Array.of(1, 1, 24000, 0, 48000, 0, 2, 16).buffer)),
    chunk('clm ', Buffer.from(`<!>${LENGTH} `)),
    chunk('data', Buffer.from(samples.buffer)),
  ];
  return chunk('RIFF', Buffer.concat([Buffer.from('WAVE'), ...chunks]));
}

export const dropFile = (panel, name, buffer) =>
  panel.evaluate(
    (host, [fileName, base64]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], fileName));
      const drop = new DragEvent('drop', { dataTransfer, bubbles: true, composed: true, cancelable: true });
      host.shadowRoot.querySelector('.knob').dispatchEvent(drop);
    },
    [name, buffer.toString('base64')],
  );

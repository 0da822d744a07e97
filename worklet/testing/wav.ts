// Writes WAV files, and their parts.

export const text = (letters: string) => Buffer.from(letters, 'latin1');

export function integer(value: number, width: number): Buffer {
  return Buffer.from(Array.from({ length: width }, (_, i) => (value >> (8 * i)) & 255));
}

export function chunk(name: string, body: Uint8Array, size = body.length): Buffer {
  return Buffer.concat([text(name), integer(size, 4), body, Buffer.alloc(body.length % 2)]);
}

export const riff = (...chunks: Uint8Array[]) => chunk('RIFF', Buffer.concat([text('WAVE'), ...chunks]));

export interface Format {
  bits?: number;
  /** 1 for integers, and 3 for floats. */
  encoding?: number;
  channels?: number;
  rate?: number;
  isExtensible?: boolean;
}

export function formatChunk({ bits = 16, encoding = 1, channels = 1, rate = 44100, isExtensible }: Format = {}) {
  const frame = channels * Math.ceil(bits / 8);
  const fields = [integer(isExtensible ? 0xfffe : encoding, 2), integer(channels, 2), integer(rate, 4)];
  fields.push(integer(rate * frame, 4), integer(frame, 2), integer(bits, 2));
  const guid = [integer(encoding, 4), Buffer.from('00001000800000aa00389b71', 'hex')];
  if (isExtensible) fields.push(integer(22, 2), integer(bits, 2), integer(0, 4), ...guid);
  return chunk('fmt ', Buffer.concat(fields));
}

/** The channels' samples are interleaved. */
export function dataChunk(samples: ArrayLike<number>, { bits = 16, encoding = 1 }: Format = {}): Buffer {
  if (encoding === 3) {
    const floats = bits === 64 ? Float64Array.from(samples) : Float32Array.from(samples);
    return chunk('data', new Uint8Array(floats.buffer));
  }
  const width = Math.ceil(bits / 8);
  const body = Buffer.alloc(samples.length * width);
  for (let i = 0; i < samples.length; i++)
    body.writeIntLE(Math.round(samples[i] * 2 ** (bits - 1)) * 2 ** (8 * width - bits), i * width, width);
  return chunk('data', width === 1 ? body.map((byte) => byte ^ 128) : body);
}

export const wav = (samples: ArrayLike<number>, format?: Format, ...chunks: Uint8Array[]) =>
  riff(formatChunk(format), ...chunks, dataChunk(samples, format));

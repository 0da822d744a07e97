import { compiled } from '../../simd/index.ts';
import {
  beginChunk,
  clearVoice,
  finishChunk,
  firstFree,
  releaseVoice,
  renderVoice,
  rest,
  strike,
} from './entry-points.ts';

const PORTABLE = { beginChunk, clearVoice, finishChunk, firstFree, releaseVoice, renderVoice, rest, strike };

/** The portable code, as WebAssembly where that runs. */
export const entryPoints = (): typeof PORTABLE => (compiled as typeof PORTABLE | undefined) ?? PORTABLE;

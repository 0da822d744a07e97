import { compiled } from '../../simd/index.ts';
import { beginChunk, clearVoice, enterStage, finishChunk, firstFree, renderVoice } from './entry-points.ts';

const PORTABLE = { beginChunk, clearVoice, enterStage, finishChunk, firstFree, renderVoice };

/** The portable code, as WebAssembly where that runs. */
export const entryPoints = (): typeof PORTABLE => (compiled as typeof PORTABLE | undefined) ?? PORTABLE;

import './abandoned.js';
import './contract.js';
import './cycles.js';
import './differential.js';
import './differential-waveform.js';
import './lifetime.js';
import './modulation.js';
import './options.js';
import './plugin.js';
import './replace.js';
import './surroundings.js';
import './synth.js';
import './tone.js';
import './tone-keys.js';
import './tone-patches.js';
import './tone-live.js';
import './tone-loading.js';

export { tests } from '../support/suite.js';

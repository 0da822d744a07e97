// The worklet of `blitloop/wam`. It maps parameters to options on the audio thread, so it alone carries their checks.
import { PluginProcessor } from './plugin.ts';
import { register } from './register.ts';

register({ plugin: PluginProcessor });

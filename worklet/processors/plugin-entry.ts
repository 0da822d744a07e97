// The worklet of `blitloop/wam`. It maps parameters to options on the audio thread, so it alone carries their checks.
import { PluginProcessor } from './plugin.ts';
import { register } from './register.ts';
import { scopeProcessor } from './scope.ts';

// The store of waves opens a scope. The plugin's processor comes first, and has warmed the core up.
register({ plugin: PluginProcessor, scope: scopeProcessor(() => {}) });

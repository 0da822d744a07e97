// A host on the WAM SDK: a sequencer module on the audio thread plays the plugin, which is heard through an effect.
import { addFunctionModule, initializeWamHost, WamNode, WebAudioModule } from '@webaudiomodules/sdk';

/** Runs in the worklet. It halves its input, and sends each event of its score on 50 ms ahead. */
function registerHelper(moduleId) {
  const { WamProcessor } = globalThis.webAudioModules.getModuleScope(moduleId);
  class Helper extends WamProcessor {
    constructor(options) {
      super(options);
      this.score = options.processorOptions.score;
    }

    _process(from, to, [input], [output]) {
      while (this.score[0]?.time <= globalThis.currentTime + 0.05) this.emitEvents(this.score.shift());
      for (const [side, samples] of input.entries()) for (let i = from; i < to; i++) output[side][i] = samples[i] / 2;
    }
  }
  globalThis.registerProcessor(moduleId, Helper);
}

const registered = new WeakSet();

class HelperModule extends WebAudioModule {
  async initialize(score) {
    if (!registered.has(this.audioContext)) {
      await WamNode.addModules(this.audioContext, this.moduleId);
      await addFunctionModule(this.audioContext.audioWorklet, registerHelper, this.moduleId);
      registered.add(this.audioContext);
    }
    this.audioNode = new WamNode(this, { outputChannelCount: [2], processorOptions: { score } });
    await this.audioNode._initialize();
    return this;
  }
}

/** Builds the chain in a context, and returns the plugin and an analyser after the effect. */
async function openHost(context, url, state, score) {
  const [groupId] = await initializeWamHost(context);
  const { default: Plugin } = await import(/* @vite-ignore */ url);
  const plugin = await Plugin.createInstance(groupId, context, state);
  const effect = await HelperModule.createInstance(groupId, context, []);
  const sequencer = await HelperModule.createInstance(groupId, context, score);
  const analyser = new AnalyserNode(context);
  await sequencer.audioNode.connectEvents(plugin.instanceId);
  await sequencer.audioNode.getState();
  sequencer.audioNode
    .connect(plugin.audioNode)
    .connect(effect.audioNode)
    .connect(analyser)
    .connect(context.destination);
  return { plugin, analyser };
}

Object.assign(globalThis, { openHost });

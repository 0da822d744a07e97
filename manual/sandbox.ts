// Runs one program, unchanged, in a frame of its own. Removing the frame ends its timers, Workers and Tone's Transport.
import { element } from '../main-thread/panel/element.ts';

type Scope = Window & typeof globalThis & { runModule?: (code: string) => Promise<unknown> };

const ANALYSER_FRAMES = 8192;
/** The longest wait for contexts to close. After it, removing the frame ends them. */
const CLOSING_MS = 2000;

const EMPTY_MODULE = URL.createObjectURL(new Blob([';'], { type: 'text/javascript' }));

/** WebKitGTK can crash if a context is closed, or its frame removed, while a worklet is rendering a block. */
async function closeBetweenBlocks(context: AudioContext): Promise<void> {
  try {
    await context.suspend();
    // The audio thread loads a module only after it has finished its block.
    await context.audioWorklet.addModule(EMPTY_MODULE);
  } finally {
    await context.close();
  }
}

export interface Listener {
  onPrint(...values: unknown[]): void;
  onError(error: unknown): void;
  /** The program has connected something to the speakers, and the analyser hears it too. */
  onSound(analyser: AnalyserNode): void;
}

export class Sandbox {
  readonly #frame = element('iframe', { src: 'sandbox.html', title: 'What the example shows', hidden: true });
  readonly #loaded = new Promise((resolve) => this.#frame.addEventListener('load', resolve));
  readonly #contexts: AudioContext[] = [];
  readonly #analysers = new Map<AudioContext, AnalyserNode>();
  #listener: Listener | undefined;

  /** Make it before the click: a click lets only the frames that already exist play sound in Safari. */
  constructor(parent: HTMLElement) {
    parent.append(this.#frame);
  }

  /** Whether the program has left nothing to hear or to see. */
  get isIdle(): boolean {
    return this.#analysers.size === 0 && !this.#frame.contentDocument?.body.firstElementChild;
  }

  /** Resolves when the program's last line has run. Errors go to the listener. */
  async run(code: string, listener: Listener): Promise<void> {
    this.#listener = listener;
    try {
      await this.#loaded;
      if (!this.#listener) return;
      const scope = this.#frame.contentWindow as Scope | null;
      if (!scope?.runModule) throw new Error('The page that runs examples did not load.');
      if (!scope.isSecureContext) throw new Error('Examples run only on a secure page: https or localhost.');
      this.#watchConsole(scope);
      this.#watchSpeakers(scope);
      this.#watchBody(scope);
      await scope.runModule(code);
    } catch (error) {
      this.#listener?.onError(error);
    }
  }

  async dispose(): Promise<void> {
    this.#listener = undefined;
    this.#frame.style.display = 'none';
    const closing = Promise.allSettled(this.#contexts.map(closeBetweenBlocks));
    await Promise.race([closing, new Promise((resolve) => setTimeout(resolve, CLOSING_MS))]);
    this.#frame.remove();
  }

  #watchConsole(scope: Scope): void {
    for (const level of ['log', 'warn', 'error'] as const) {
      const print = scope.console[level];
      scope.console[level] = (...values) => {
        print(...values);
        this.#listener?.onPrint(...values);
      };
    }
    scope.addEventListener('error', ({ error, message }) => this.#listener?.onError(error ?? message));
    scope.addEventListener('unhandledrejection', ({ reason }) => this.#listener?.onError(reason));
  }

  #watchSpeakers(scope: Scope): void {
    scope.AudioContext = new Proxy(scope.AudioContext, {
      construct: (...call) => {
        const context = Reflect.construct(...call);
        this.#contexts.push(context);
        return context;
      },
    });
    scope.AudioNode.prototype.connect = new Proxy(scope.AudioNode.prototype.connect, {
      apply: (connect, node: AudioNode, [target, ...ports]) => {
        const result = Reflect.apply(connect, node, [target, ...ports]);
        const { context } = node;
        if (target === context.destination && context instanceof scope.AudioContext)
          Reflect.apply(connect, node, [this.#analyserOf(context), ports[0]]);
        return result;
      },
    });
  }

  #analyserOf(context: AudioContext): AnalyserNode {
    let analyser = this.#analysers.get(context);
    if (!analyser) {
      analyser = Object.assign(context.createAnalyser(), { fftSize: ANALYSER_FRAMES });
      this.#analysers.set(context, analyser);
      this.#listener?.onSound(analyser);
    }
    return analyser;
  }

  /** Shows the frame once the program puts something in it, at the height of that. */
  #watchBody({ document: { body }, MutationObserver, ResizeObserver }: Scope): void {
    const fit = () => {
      this.#frame.hidden = !body.firstElementChild;
      this.#frame.style.height = `${Math.ceil(body.getBoundingClientRect().height)}px`;
    };
    new MutationObserver(fit).observe(body, { childList: true });
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(body);
  }
}

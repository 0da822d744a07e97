// The Signals of one of our Tone classes. Each costs nodes, so it is made on first use, and until then is a number.
import { type BaseContext, Signal } from 'tone';

const UNITS = {
  frequency: 'frequency',
  detune: 'cents',
  duty: 'number',
  position: 'number',
  leak: 'hertz',
  hardSyncFrequency: 'frequency',
  hardSyncRatio: 'number',
  cutoff: 'frequency',
  width: 'audioRange',
  harmonicity: 'positive',
  modulationIndex: 'positive',
  modulationFrequency: 'frequency',
} as const;

/** A replay follows its signal in steps of this length, or in this many steps if it is long. */
const REPLAY_STEP_SECONDS = 0.001;
const MAX_REPLAY_STEPS = 4096;

type SignalName = keyof typeof UNITS;
type SignalFor<Name extends SignalName> = Signal<(typeof UNITS)[Name]>;

export class Signals<Name extends SignalName> {
  /** What the params start with. Any later value comes through a Signal. */
  readonly firstValues: Record<Name, number>;
  readonly #context: BaseContext;
  readonly #signals = new Map<Name, SignalFor<SignalName>>();
  #replays: { source: ConstantSourceNode; end: number }[] = [];
  #paramFor: ((name: Name) => AudioParam | undefined) | undefined;

  constructor(context: BaseContext, values: Record<Name, number>) {
    this.#context = context;
    this.firstValues = values;
  }

  signal<Chosen extends Name>(name: Chosen): SignalFor<Chosen> {
    let signal = this.#signals.get(name);
    if (!signal) {
      signal = new Signal<(typeof UNITS)[SignalName]>({
        context: this.#context,
        units: UNITS[name],
        value: this.firstValues[name],
      });
      this.#signals.set(name, signal);
      this.#plug(name, 'connect');
    }
    return signal as SignalFor<Chosen>;
  }

  currentValue(name: Name): number {
    return Number(this.#signals.get(name)?.value ?? this.firstValues[name]);
  }

  /** Goes through the Signals, so that under Tone.Offline a change comes at its own time. */
  set(values: Partial<Record<string, number>>): void {
    for (const name of Object.keys(this.firstValues) as Name[]) {
      const value = values[name];
      if (value !== undefined && value !== this.currentValue(name))
        (this.signal(name) as SignalFor<SignalName>).value = value;
    }
  }

  /** A Signal that has no param is not heard. */
  connect(paramFor: (name: Name) => AudioParam | undefined): void {
    this.#paramFor = paramFor;
    for (const name of this.#signals.keys()) this.#plug(name, 'connect');
  }

  disconnect(): void {
    for (const name of this.#signals.keys()) this.#plug(name, 'disconnect');
    this.#paramFor = undefined;
  }

  #plug(name: Name, how: 'connect' | 'disconnect'): void {
    const [signal, param] = [this.#signals.get(name), this.#paramFor?.(name)];
    if (param && !signal?.disposed) signal?.[how](param);
  }

  /**
   * From the time `at`, gives the params the course that the Signals took between `from` and `to`. It adds the
   * difference from a source of its own, and so leaves the Signals' automation as the user wrote it.
   */
  replay(from: number, to: number, at: number): void {
    if (!this.#paramFor || to <= from) return;
    const steps = Math.min(MAX_REPLAY_STEPS, Math.ceil((to - from) / REPLAY_STEP_SECONDS));
    const step = (to - from) / steps;
    const end = at + (to - from);
    for (const [name, signal] of this.#signals) {
      const valueAt = (time: number) => Number(signal.getValueAtTime(time));
      // The last step is flat, since the value at `to` is the next note's.
      const differences = Float32Array.from({ length: steps + 1 }, (_, i) => {
        const elapsed = Math.min(i, steps - 1) * step;
        return valueAt(from + elapsed) - valueAt(at + elapsed);
      });
      const param = differences.some(Boolean) && this.#paramFor(name);
      if (!param) continue;
      const source = this.#context.createConstantSource();
      source.offset.value = differences[0];
      source.offset.setValueCurveAtTime(differences, at, to - from);
      source.connect(param);
      source.onended = () => source.disconnect();
      source.start(at);
      source.stop(end);
      this.#replays.push({ source, end });
    }
  }

  endReplay(time: number): void {
    for (const { source, end } of this.#replays.splice(0)) if (time < end) source.stop(time);
  }

  dispose(): void {
    this.endReplay(0);
    this.#paramFor = undefined;
    for (const signal of this.#signals.values()) signal.dispose();
  }
}

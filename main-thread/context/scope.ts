// The one processor in each context that readies its audio thread.
import type { ScopeMessage, ScopeReport, ScopeSetup } from '../../worklet/protocol/messages.ts';
import { coreFor } from './compiled-cores.ts';
import { type Host, nameOf } from './host.ts';
import { Link } from './link.ts';
import { offlineHooks } from './offline.ts';

interface Scope {
  link: Link<ScopeMessage, ScopeReport>;
  report: Promise<ScopeReport>;
}

interface Plan {
  /** Whether WebAssembly is to be tried. */
  simd: boolean;
  /** Loads what the audio thread lacks for the path that it has taken. */
  follow(report: ScopeReport): unknown;
}

/** A live context that the autoplay policy holds might never say which path it has taken. */
const PATIENCE_MS = 200;

const scopes = new WeakMap<object, Scope>();
const plans = new WeakMap<object, Plan>();

/** A wrapper's nodes are made by its own library, so its scope opens only with its first instrument. */
export const planScope = (context: BaseAudioContext, plan: Plan): unknown => plans.set(context, plan);

/** Only the first call for a context counts. A warm-up saves a live context's first block, and offline has use only as part of a load. */
export function openScope({ context, createNode }: Host, warmsUp = !('startRendering' in context)): Scope {
  const known = scopes.get(context);
  if (known) return known;
  const processorOptions: ScopeSetup = { simd: plans.get(context)?.simd ?? true, warmsUp, compiled: coreFor(context) };
  const node = createNode(nameOf('scope', context), { numberOfInputs: 0, processorOptions });
  const link: Scope['link'] = new Link(node, context);
  const report = new Promise<ScopeReport>((resolve) => {
    link.onReport = resolve;
  });
  const scope = { link, report };
  scopes.set(context, scope);
  // By then the context counts as closed, and the link would send nothing.
  offlineHooks(context)?.after.add(() => node.port.postMessage({ kind: 'close' } satisfies ScopeMessage));
  return scope;
}

/** Opens the scope, and resolves once the audio thread has a path to play on, or with `false` if it is slow to say. */
export async function readyScope(host: Host, warmsUp?: boolean): Promise<boolean> {
  const { link, report } = openScope(host, warmsUp);
  if ('startRendering' in host.context) await link.flush();
  const hasAnswered = await Promise.race([report, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  const followed = report.then(plans.get(host.context)?.follow);
  if (hasAnswered) await followed;
  else followed.catch(console.error);
  return Boolean(hasAnswered);
}

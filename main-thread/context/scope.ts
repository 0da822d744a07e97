// The one processor in each context that readies its audio thread.
import type { ScopeMessage, ScopeReport, ScopeSetup } from '../../worklet/protocol/messages.ts';
import { type Host, nameOf } from './host.ts';
import { Link } from './link.ts';
import { offlineHooks } from './offline.ts';

type Scope = Link<ScopeMessage, ScopeReport>;

interface Plan {
  /** Whether WebAssembly is to be tried. */
  simd: boolean;
  onReport(report: ScopeReport): void;
}

const scopes = new WeakMap<object, Scope>();
const plans = new WeakMap<object, Plan>();

/** A wrapper's nodes are made by its own library, so its scope opens only with its first node. */
export const planScope = (context: BaseAudioContext, plan: Plan): unknown => plans.set(context, plan);

/** Only the first call for a context counts. A warm-up saves a live context's first block, and offline has use only as part of a load. */
export function openScope({ context, createNode }: Host, warmsUp = !('startRendering' in context)): Scope {
  const known = scopes.get(context);
  if (known) return known;
  const plan = plans.get(context);
  const options = { numberOfInputs: 0, processorOptions: { simd: plan?.simd ?? true, warmsUp } satisfies ScopeSetup };
  const node = createNode(nameOf('scope', context), options);
  const link: Scope = new Link(node, context);
  link.onReport = plan?.onReport;
  scopes.set(context, link);
  // By then the context counts as closed, and the link would send nothing.
  offlineHooks(context)?.after.add(() => node.port.postMessage({ kind: 'close' } satisfies ScopeMessage));
  return link;
}

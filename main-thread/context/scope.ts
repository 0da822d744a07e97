// The one processor in each context that readies its audio thread.
import type { ScopeMessage, ScopeSetup } from '../../worklet/protocol/messages.ts';
import { type Host, nameOf } from './host.ts';
import { Link } from './link.ts';
import { offlineHooks } from './offline.ts';

const scopes = new WeakMap<object, Link<ScopeMessage>>();

/** Only the first call for a context counts. A warm-up saves a live context's first block, and offline has use only as part of a load. */
export function openScope(
  { context, createNode }: Host,
  simd = true,
  warmsUp = !('startRendering' in context),
): Link<ScopeMessage> {
  const known = scopes.get(context);
  if (known) return known;
  const options = { numberOfInputs: 0, processorOptions: { simd, warmsUp } satisfies ScopeSetup };
  const node = createNode(nameOf('scope', context), options);
  const link = new Link<ScopeMessage>(node, context);
  scopes.set(context, link);
  // By then the context counts as closed, and the link would send nothing.
  offlineHooks(context)?.after.add(() => node.port.postMessage({ kind: 'close' } satisfies ScopeMessage));
  return link;
}

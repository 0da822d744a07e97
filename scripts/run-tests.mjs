// Runs the parts of `npm test` side by side, since the browser's tests mostly wait and the others mostly compute. Each
// part's output is printed in one piece when it ends. All parts run, and any that fails makes the whole fail.
import { spawn } from 'node:child_process';
import { constants, setPriority } from 'node:os';

const failed = [];

/** Resolves to whether the script passed. With `yields`, it gets only the processor time that the others leave. */
async function run(script, { yields = false } = {}) {
  const began = performance.now();
  const child = spawn(`npm run --silent ${script}`, { shell: true, stdio: ['ignore', 'pipe', 'pipe'] });
  if (yields) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => output.push(chunk));
  const hasPassed = (await new Promise((resolve) => child.on('close', resolve))) === 0;
  const seconds = Math.round((performance.now() - began) / 1000);
  console.log(`\n== ${script} ${hasPassed ? 'passed' : 'FAILED'} in ${seconds} s\n${Buffer.concat(output)}`.trimEnd());
  if (!hasPassed) failed.push(script);
  return hasPassed;
}

console.log('Running lint, types, build, test:unit, test:browser and test:alone. Each reports when it ends.');
const building = run('build');
await Promise.all([
  building.then((isBuilt) => isBuilt && run('test:browser')),
  run('lint').then(() => run('types', { yields: true })),
  run('test:unit', { yields: true }),
]);
// node-web-audio-api's worklet thread never sleeps. Without a free core, it holds up its own render for minutes.
if (await building) await run('test:alone');
const verdict = failed.length > 0 ? `FAILED: ${failed.join(', ')}` : 'All passed';
console.log(`\n== ${verdict}, after ${Math.round(process.uptime())} s`);
process.exitCode = failed.length > 0 ? 1 : 0;

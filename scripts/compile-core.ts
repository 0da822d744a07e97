// Compiles the core with AssemblyScript.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';

const path = (file: string) => fileURLToPath(new URL(file, import.meta.url));
const CORE = path('../worklet/dsp/');
const CACHE = path('../node_modules/.cache/blitloop/');
/** The minimal runtime collects garbage only when it is told to. Growing takes milliseconds, so the memory begins with room for several synths. */
const FLAGS =
  '--runtime minimal --exportRuntime --enable simd,nontrapping-f2i --use abort= --disableWarning 112 --initialMemory 160 --debug --outFile core.wasm';
const FAST = '-O3 --shrinkLevel 1 --noAssert --uncheckedBehavior always';
const CHECKED = '-O3 --shrinkLevel 1';

/** Functions of up to so many instructions are inlined. Against 12, a voice takes a tenth less time and the core is a tenth larger. */
const INLINE_SIZE = 40;
/** These run only when something is made, so inlining them would add size for nothing. `--debug` keeps their names. */
const NEVER_INLINED = ['~lib/rt/*', '*#constructor', '*#push', 'math/scratch/*', 'math/platform/uninitialized*'];
/** V8 builds a constant vector anew at each use, in three instructions. Loading it takes one. */
const CONSTANT_VECTOR = /\b(doubles|floats)\((?!0\))([-\d.e /]+|[A-Z_]+|Math\.\w+)\)/g;

const loadOfConstant = (_: string, kind: string, value: string): string =>
  `v128.load_splat<f${kind === 'floats' ? 32 : 64}>(memory.data<f${kind === 'floats' ? 32 : 64}>([${value}]))`;

/**
 * AssemblyScript has the number types built in, and has no `type` in imports and no endings on them. Its `StaticArray`
 * is a typed array that saves one load on each access.
 */
const forAssemblyScript = (source: string): string =>
  source
    .replaceAll(/^import [^;]* from '[./a-z]*\/types\.ts';/gm, '')
    .replaceAll(/^(import|export) [^;=(]* from '.*';/gm, (line) => line.replaceAll(/\btype |\.ts(?=')/g, ''))
    .replaceAll(CONSTANT_VECTOR, loadOfConstant)
    .replaceAll(/\b([FI])(?:loat|nt)(32|64)Array\b/g, (_, kind, bits) => `StaticArray<${kind.toLowerCase()}${bits}>`);

/** Where a file `x.simd.ts` lies beside `x.ts`, it takes that one's place. */
function fileFor(name: string): string {
  const twin = CORE + name.replace(/\.ts$/, '.simd.ts');
  return existsSync(twin) ? twin : CORE + name;
}

/** A file and all that it imports, by their paths in the core. */
function collect(name: string, sources = new Map<string, string>()): Map<string, string> {
  if (sources.has(name)) return sources;
  const source = forAssemblyScript(readFileSync(fileFor(name), 'utf8'));
  sources.set(name, source);
  for (const [, target] of source.matchAll(/from '(\..*)'/g)) collect(posix.join(name, '..', `${target}.ts`), sources);
  return sources;
}

async function compile(sources: Map<string, string>, options: string[]): Promise<Uint8Array> {
  const asc = await import('assemblyscript/asc');
  let bytes: Uint8Array | undefined;
  const { error, stderr } = await asc.main(options, {
    readFile: (name) => sources.get(name) ?? null,
    writeFile(_name, contents) {
      if (typeof contents !== 'string') bytes = contents;
    },
  });
  if (error || !bytes) throw new Error(`AssemblyScript cannot compile ${options[0]}:\n${stderr}`);
  return bytes;
}

/** The compiler's own limits for inlining cannot be set, so its optimizer gets a second run. */
async function inlineSmallFunctions(bytes: Uint8Array, isChecked: boolean): Promise<Uint8Array> {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals } = binaryen.Features;
  const module = binaryen.readBinary(bytes);
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | MutableGlobals);
  binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
  binaryen.setTrapsNeverHappen(!isChecked);
  for (const pattern of NEVER_INLINED) {
    binaryen.setPassArgument('no-inline', pattern);
    module.runPasses(['no-inline']);
  }
  binaryen.setDebugInfo(false);
  module.optimize();
  // A file's functions resemble each other, so they gzip better together.
  module.runPasses(['reorder-functions-by-name']);
  const optimized = module.emitBinary();
  module.dispose();
  return optimized;
}

/** With `isChecked`, an index out of bounds traps. Compiling takes seconds, so the result is kept on disk. */
export async function compileCore(entry: string, isChecked = false): Promise<{ bytes: Uint8Array; files: string[] }> {
  const sources = collect(entry);
  const options = [entry, ...`${FLAGS} ${isChecked ? CHECKED : FAST}`.split(' ')];
  const compiler = readFileSync(path('../node_modules/assemblyscript/package.json'));
  const hash = createHash('sha256')
    .update(JSON.stringify([options, INLINE_SIZE, NEVER_INLINED, ...sources]))
    .update(compiler);
  const cached = `${CACHE}${hash.digest('hex')}.wasm`;
  if (!existsSync(cached)) {
    const bytes = await inlineSmallFunctions(await compile(sources, options), isChecked);
    mkdirSync(CACHE, { recursive: true });
    // Another build may be reading it.
    writeFileSync(`${cached}.${process.pid}`, bytes);
    renameSync(`${cached}.${process.pid}`, cached);
  }
  return { bytes: readFileSync(cached), files: [...sources.keys()].map(fileFor) };
}

// How a child is started. docs/performance.md says where a child's time goes.
import { createRequire } from 'node:module';
import type * as V8 from 'node:v8';

const mebibyte = 1024 * 1024;

export function v8Flags(memoryCapBytes: number): string[] {
  return [`--max-old-space-size=${Math.ceil(memoryCapBytes / mebibyte)}`];
}

/**
 * With a child on every core, the optimizing compiler has no core of its own, and with the usual settings it
 * takes as long as a folder of some hundred documents does. These flags make it compile later and less.
 * A child sets them once it has started, because from then on V8 refuses code that was compiled without them.
 */
export function tuneCompiler(): void {
  const { setFlagsFromString } = createRequire(import.meta.url)('node:v8') as typeof V8;
  // Each version gets only what was tried on it.
  const major = parseInt(process.versions.node);
  if (major <= 24) setFlagsFromString('--max-inlined-bytecode-size-cumulative=150 --no-turbo-loop-peeling');
  if (major !== 20) return;
  // The longer a function is, the more it costs to compile, and so the longer it must have run.
  setFlagsFromString('--interrupt-budget=200000 --bytecode-size-allowance-per-tick=50');
  setFlagsFromString('--max-bytecode-size-for-early-opt=0');
  // Threads that help to collect garbage have no cores either, and spend their time waiting for each other.
  setFlagsFromString('--no-parallel-scavenge');
}

export function childEnvironment(): NodeJS.ProcessEnv {
  return {
    // glibc then keeps freed buffers for the next document, where it would map fresh pages for each.
    MALLOC_MMAP_THRESHOLD_: String(32 * mebibyte),
    MALLOC_TRIM_THRESHOLD_: String(64 * mebibyte),
    // Otherwise it keeps that much for each thread, and a child that has seen a few pictures is replaced as too large.
    MALLOC_ARENA_MAX: '1',
    ...process.env,
    // Node parses these certificates as it starts, and a child opens no connection.
    NODE_EXTRA_CA_CERTS: undefined,
  };
}

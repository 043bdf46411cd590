import { createRequire } from 'node:module';
import type { Code } from './backend.ts';

export type TaskFunction = (argumentsAddress: number, task: number) => void;

/** Loaded on demand, so that the wasm back end works where koffi has no binary. */
export function loadKoffi(): typeof import('koffi') {
  return createRequire(import.meta.url)('koffi');
}

/** Makes compiled code callable on this thread. */
export function link(code: Code): TaskFunction {
  if (code.backend === 'native') return loadKoffi().load(code.library).func('void kernel(double, int)');
  return new WebAssembly.Instance(code.module, { engine: { memory: code.memory } }).exports
    .kernel as TaskFunction;
}

// Compiles the kernel of the PDF reader from AssemblyScript to WebAssembly.
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const project = fileURLToPath(new URL('..', import.meta.url));
// The kernel frees nothing and throws nothing, so it needs no collector and no way to abort.
const flags = ['-O3', '--runtime', 'stub', '--use', 'abort=', '--uncheckedBehavior', 'always'];
const files = ['kernel/index.ts', '--baseDir', project, '--outFile', 'dist/pdf-kernel.wasm'];
const { error } = await asc.main([...files, ...flags], { stderr: process.stderr });
if (error) process.exitCode = 1;

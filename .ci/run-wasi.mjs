// Runs a WASI program under Node, with this process's arguments, environment and files.
import { readFileSync } from 'node:fs';
import { WASI } from 'node:wasi';

const args = process.argv.slice(2);
const wasi = new WASI({ version: 'preview1', args, env: process.env, preopens: { '/': '/' } });
const missing = (_, name) => () => {
  throw new Error(`the C library lacks ${name}`);
};
const imports = { wasi_snapshot_preview1: wasi.wasiImport, env: new Proxy({}, { get: missing }) };
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), imports);
process.exitCode = wasi.start(instance) ?? 0;

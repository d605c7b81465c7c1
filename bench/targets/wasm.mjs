// wasm.mjs MODULE ROW HAYSTACK: answers each line `ENGINE REPEATS` with `COUNT SECONDS`.
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

const [modulePath, row, haystackPath] = process.argv.slice(2);
const { instance } = await WebAssembly.instantiate(readFileSync(modulePath));
const { memory, allocate, prepare, run } = instance.exports;

const haystack = readFileSync(haystackPath);
const start = allocate(haystack.length);
new Uint8Array(memory.buffer).set(haystack, start);
const jobs = [0, 1].map((engine) => prepare(Number(row), engine, start, haystack.length));

for await (const line of createInterface({ input: process.stdin })) {
  const [engine, repeats] = line.split(' ').map(Number);
  const before = performance.now();
  const count = run(jobs[engine], repeats);
  console.log(`${count} ${(performance.now() - before) / 1000}`);
}

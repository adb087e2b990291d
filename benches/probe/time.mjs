// Usage: node time.mjs MODULE FILE LOOP...
// Runs the loops in turn, and prints for each its result and its best time in nanoseconds.
import { readFileSync } from "node:fs";

const [module, file, ...names] = process.argv.slice(2);
const probe = (await WebAssembly.instantiate(readFileSync(module))).instance.exports;

function copy(bytes) {
  const copied = probe.new_bytes(bytes.length);
  new Uint8Array(probe.memory.buffer).set(bytes, probe.start_of(copied));
  return copied;
}

const text = copy(readFileSync(file));
const loops = names.map((name) => ({ handle: probe.prepare(copy(Buffer.from(name)), text), best: Infinity }));
// Long enough for Node's optimising compiler to have replaced its quick one.
for (const end = performance.now() + 2000; performance.now() < end; ) {
  for (const loop of loops) {
    const started = performance.now();
    loop.result = BigInt.asUintN(64, probe.run(loop.handle));
    loop.best = Math.min(loop.best, performance.now() - started);
  }
}
for (const { result, best } of loops) console.log(`${result} ${Math.round(best * 1e6)}`);

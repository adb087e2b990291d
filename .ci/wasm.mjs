#!/usr/bin/env node
// Runs a program built for wasm32-unknown-unknown. It can print nothing, but a panic is a trap.
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
process.exit(instance.exports.main(0, 0));

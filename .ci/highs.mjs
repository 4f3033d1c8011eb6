// Solves an LP file with the WebAssembly build of HiGHS, and prints its log: node highs.mjs MODEL GAP SECONDS
/// <reference types="node" />
import { readFileSync } from 'node:fs';
import loadHighs from 'highs';

/** @type {string[]} */
const [model, gap, seconds] = process.argv.slice(2);
const highs = await loadHighs({ print: console.log });
highs.solve(readFileSync(model, 'utf8'), { output_flag: true, mip_rel_gap: Number(gap), time_limit: Number(seconds) });

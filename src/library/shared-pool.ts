import { Pool } from '../workers/pool.js';

/** One for all calls of a program. It starts no child until it is used, and never keeps the program running. */
export const sharedPool = new Pool();

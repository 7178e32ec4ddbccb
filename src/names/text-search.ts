export type { NameHit } from './hits.js';

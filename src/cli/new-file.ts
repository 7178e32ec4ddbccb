export { writeNewFile } from '../document/new-file.js';

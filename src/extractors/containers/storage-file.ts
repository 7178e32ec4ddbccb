export { fileOfStorage } from './compound-file-writer.js';

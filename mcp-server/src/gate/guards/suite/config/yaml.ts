// Loaded on demand. In a bundle, a dynamic import of the CommonJS package itself has no named exports.
export { parse } from 'yaml';

export * from './document.ts';
export * from './executable-header.ts';
export * from './layout.ts';
export * from './manifest.ts';
export * from './platform.ts';
export * from './signature.ts';
export * from './text.ts';
export * from './tree-index.ts';

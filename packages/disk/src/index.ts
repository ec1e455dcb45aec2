export * from './durable.ts';
export * from './errno.ts';
export * from './lock.ts';

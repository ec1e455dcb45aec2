import type { Document, DocumentOptions } from '../http/document.ts';
import type { Logger } from '../options.ts';

/** Says which release is wanted, and by which routes its bytes can be had. */
export interface Source {
  resolve(context: SourceContext): Promise<Release>;
}

export interface SourceContext {
  cmdName: string;
  platform: string;
  targetedVersion?: string;
  /** Fetches something small through the Updater's HTTP layer: its proxy, retries, limits and ETags. */
  fetch(url: string, options?: DocumentOptions): Promise<Document>;
  log: Required<Logger>;
}

export interface Release {
  version: string;
  /** Of the executable itself, in base64. */
  sha256?: string;
  size?: number;
  /** What tells it from another release of this version, where `sha256` is not known. */
  id?: string;
  notes?: string;
  download: Download;
  /** Routes from the installed file that are cheaper than `download`, cheapest first. Each is its patches in order. */
  patches?(installed: { version: string; sha256: string }): Promise<Patch[][]>;
}

export interface Download {
  url: string;
  headers?: Record<string, string>;
  /** Of the download, not of what it holds. */
  size?: number;
  sha256?: string;
  gzipped?: boolean;
}

export interface Patch extends Download {
  /** The hash that it must give and the size that it may not pass, where more patches follow. */
  result?: { sha256?: string; size?: number };
}

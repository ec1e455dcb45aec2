/** A part of the file that is loaded at an address. */
export interface Load {
  start: number;
  size: number;
  address: number;
  memorySize: number;
}

export interface CodeRange {
  start: number;
  end: number;
  mode: number;
}

/** What each format's reader gives. One that runs off the file throws a `RangeError`. */
export interface Headers {
  loads: Load[];
  code: CodeRange[];
  /** Addresses that tables count from: Go's text and types, and the unwinder's index or the image's base. */
  origins: number[];
}

export const read64 = (file: DataView, at: number): number => Number(file.getBigUint64(at, true));

export function readName(file: DataView, at: number, longest: number): string {
  let name = '';
  while (name.length < longest && file.getUint8(at + name.length) !== 0)
    name += String.fromCharCode(file.getUint8(at + name.length));
  return name;
}

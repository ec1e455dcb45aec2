/** Blocks and the stream's end begin with these 48 bits, given here in two halves. */
export const BLOCK_MAGIC = [0x314159, 0x265359] as const;
export const END_MAGIC = [0x177245, 0x385090] as const;

/** The Huffman table may change after this many symbols. */
export const GROUP_SIZE = 50;
export const MAX_CODE_LENGTH = 20;
export const MAX_TABLES = 6;

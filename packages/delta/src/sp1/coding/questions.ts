// Each thing that the model asks has a number. Those that take several have room left after them.

export const HEADER = 0;
export const MATCH_GAP = 4;
export const MATCH_LENGTH = 8;
export const MATCH_RANK = 12;
export const MATCH_OFFSET = 16;
export const MODE_KEPT = 20;
export const MODE = 21;
export const BLOCK_DIFFERS = 22;
export const TARGET_STAYS = 24;
export const TARGET_IS_FAR = 25;
export const TARGET_NEAR = 28;
export const TARGET_FAR = 32;
export const TARGET_GUESS = 40;
export const WORD_DIFFERS = 48;
export const WORD_BASE = 49;
export const WORD_FAVOURITE = 50;
export const WORD_CHANGE = 52;
export const WORD_GUESS = 56;
export const BYTE_DIFFERS = 72;
export const BYTE_REPEATS = 80;
export const BYTE = 88;
export const LITERAL_REFERS = 104;
export const LITERAL = 112;
export const QUESTIONS = 128;

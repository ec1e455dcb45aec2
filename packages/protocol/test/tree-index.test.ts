import { expect, test } from 'vitest';
import { emptyIndex, parseDocument, readIndex, serializeDocument } from '../src/index.ts';

test('an index keeps the fields that it does not know', () => {
  const index = { ...emptyIndex(), Novelty: 1, Versions: [{ Version: '1.0', Released: [], Novelty: 2 }] };

  expect(readIndex(parseDocument(serializeDocument(index)))).toEqual(index);
});

test.for([
  [{ Format: 2 }, 'needs a newer selfpatch'],
  [{ ...emptyIndex(), Versions: undefined }, 'Versions is missing'],
])('the index %j is refused', ([index, says]) => {
  expect(() => readIndex(index)).toThrow(says);
});

import { expect, test } from 'vitest';
import { formatTime, parseTime } from '../src/index.ts';

test.for(['2030-01-02T03:04:05Z', '2030-01-02t03:04:05.999z\r\n', '2030-01-02 05:04:05,123456789+02:00'])(
  '%j is a time, and is written back in the form that Go reads',
  (text) => {
    expect(formatTime(parseTime(text))).toBe('2030-01-02T03:04:05Z');
  },
);

test.for(['', 'soon', '1', '2030-13-02T03:04:05Z'])('%j is no time', (text) => {
  expect(parseTime(text)).toBeUndefined();
});

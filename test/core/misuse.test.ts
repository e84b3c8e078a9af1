import { expect, test } from 'vitest';
import {
  ArgumentError,
  channelOf,
  cropImage,
  DTypeError,
  frameOf,
  spatialAxes,
  vec,
  zeros,
} from '../../src/array/index.js';

test('the image helpers say so when they are given a bare array, or nothing', () => {
  const helpers = [spatialAxes, (x) => cropImage(x, [0], [1]), (x) => channelOf(x, 0), (x) => frameOf(x, 0)];
  for (const helper of helpers) {
    expect(() => helper(zeros([2]))).toThrow(new ArgumentError('expected an image, not a bare array: use makeImage'));
    expect(() => helper(undefined)).toThrow(ArgumentError);
  }
});

test('a vector refuses an array, and an empty one a longer vector', () => {
  expect(() => vec(1, 2).add(zeros([2]))).toThrow(/cannot combine f64\[2\] with an array/);
  expect(() => vec().add(vec(1))).toThrow(DTypeError);
  expect(vec().add(vec()).length).toBe(0);
});

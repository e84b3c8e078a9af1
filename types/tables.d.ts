// Written by `npm run generate`. Do not edit.
// These are tables and not conditional types, because a lookup with a generic key still has a usable constraint.

/** What `Promote` looks up, by dtype. @category Lookup tables */
export interface PromoteTable {
  bool: {
    bool: 'bool';
    i8: 'i8';
    u8: 'u8';
    i16: 'i16';
    u16: 'u16';
    i32: 'i32';
    u32: 'u32';
    i64: 'i64';
    u64: 'u64';
    f32: 'f32';
    f64: 'f64';
    c64: 'c64';
    c128: 'c128';
  };
  i8: {
    bool: 'i8';
    i8: 'i8';
    u8: 'i16';
    i16: 'i16';
    u16: 'i32';
    i32: 'i32';
    u32: 'i64';
    i64: 'i64';
    u64: 'f64';
    f32: 'f32';
    f64: 'f64';
    c64: 'c64';
    c128: 'c128';
  };
  u8: {
    bool: 'u8';
    i8: 'i16';
    u8: 'u8';
    i16: 'i16';
    u16: 'u16';
    i32: 'i32';
    u32: 'u32';
    i64: 'i64';
    u64: 'u64';
    f32: 'f32';
    f64: 'f64';
    c64: 'c64';
    c128: 'c128';
  };
  i16: {
    bool: 'i16';
    i8: 'i16';
    u8: 'i16';
    i16: 'i16';
    u16: 'i32';
    i32: 'i32';
    u32: 'i64';
    i64: 'i64';
    u64: 'f64';
    f32: 'f32';
    f64: 'f64';
    c64: 'c64';
    c128: 'c128';
  };
  u16: {
    bool: 'u16';
    i8: 'i32';
    u8: 'u16';
    i16: 'i32';
    u16: 'u16';
    i32: 'i32';
    u32: 'u32';
    i64: 'i64';
    u64: 'u64';
    f32: 'f32';
    f64: 'f64';
    c64: 'c64';
    c128: 'c128';
  };
  i32: {
    bool: 'i32';
    i8: 'i32';
    u8: 'i32';
    i16: 'i32';
    u16: 'i32';
    i32: 'i32';
    u32: 'i64';
    i64: 'i64';
    u64: 'f64';
    f32: 'f64';
    f64: 'f64';
    c64: 'c128';
    c128: 'c128';
  };
  u32: {
    bool: 'u32';
    i8: 'i64';
    u8: 'u32';
    i16: 'i64';
    u16: 'u32';
    i32: 'i64';
    u32: 'u32';
    i64: 'i64';
    u64: 'u64';
    f32: 'f64';
    f64: 'f64';
    c64: 'c128';
    c128: 'c128';
  };
  i64: {
    bool: 'i64';
    i8: 'i64';
    u8: 'i64';
    i16: 'i64';
    u16: 'i64';
    i32: 'i64';
    u32: 'i64';
    i64: 'i64';
    u64: 'f64';
    f32: 'f64';
    f64: 'f64';
    c64: 'c128';
    c128: 'c128';
  };
  u64: {
    bool: 'u64';
    i8: 'f64';
    u8: 'u64';
    i16: 'f64';
    u16: 'u64';
    i32: 'f64';
    u32: 'u64';
    i64: 'f64';
    u64: 'u64';
    f32: 'f64';
    f64: 'f64';
    c64: 'c128';
    c128: 'c128';
  };
  f32: {
    bool: 'f32';
    i8: 'f32';
    u8: 'f32';
    i16: 'f32';
    u16: 'f32';
    i32: 'f64';
    u32: 'f64';
    i64: 'f64';
    u64: 'f64';
    f32: 'f32';
    f64: 'f64';
    c64: 'c64';
    c128: 'c128';
  };
  f64: {
    bool: 'f64';
    i8: 'f64';
    u8: 'f64';
    i16: 'f64';
    u16: 'f64';
    i32: 'f64';
    u32: 'f64';
    i64: 'f64';
    u64: 'f64';
    f32: 'f64';
    f64: 'f64';
    c64: 'c128';
    c128: 'c128';
  };
  c64: {
    bool: 'c64';
    i8: 'c64';
    u8: 'c64';
    i16: 'c64';
    u16: 'c64';
    i32: 'c128';
    u32: 'c128';
    i64: 'c128';
    u64: 'c128';
    f32: 'c64';
    f64: 'c128';
    c64: 'c64';
    c128: 'c128';
  };
  c128: {
    bool: 'c128';
    i8: 'c128';
    u8: 'c128';
    i16: 'c128';
    u16: 'c128';
    i32: 'c128';
    u32: 'c128';
    i64: 'c128';
    u64: 'c128';
    f32: 'c128';
    f64: 'c128';
    c64: 'c128';
    c128: 'c128';
  };
}

/** What `FloatOf` looks up, by dtype. @category Lookup tables */
export interface FloatTable {
  bool: 'f32';
  i8: 'f32';
  u8: 'f32';
  i16: 'f32';
  u16: 'f32';
  i32: 'f64';
  u32: 'f64';
  i64: 'f64';
  u64: 'f64';
  f32: 'f32';
  f64: 'f64';
  c64: 'c64';
  c128: 'c128';
}

/** What `ComplexOf` looks up, by dtype. @category Lookup tables */
export interface ComplexTable {
  bool: 'c64';
  i8: 'c64';
  u8: 'c64';
  i16: 'c64';
  u16: 'c64';
  i32: 'c128';
  u32: 'c128';
  i64: 'c128';
  u64: 'c128';
  f32: 'c64';
  f64: 'c128';
  c64: 'c64';
  c128: 'c128';
}

/** What `RealOf` looks up, by dtype. @category Lookup tables */
export interface PartTable {
  bool: 'bool';
  i8: 'i8';
  u8: 'u8';
  i16: 'i16';
  u16: 'u16';
  i32: 'i32';
  u32: 'u32';
  i64: 'i64';
  u64: 'u64';
  f32: 'f32';
  f64: 'f64';
  c64: 'f32';
  c128: 'f64';
}

/** What `SumOf` looks up, by dtype. @category Lookup tables */
export interface SumTable {
  bool: 'i64';
  i8: 'i64';
  u8: 'u64';
  i16: 'i64';
  u16: 'u64';
  i32: 'i64';
  u32: 'u64';
  i64: 'i64';
  u64: 'u64';
  f32: 'f32';
  f64: 'f64';
  c64: 'c64';
  c128: 'c128';
}

export interface StorableTable {
  bool: 'bool';
  i8: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64';
  u8: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64';
  i16: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64';
  u16: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64';
  i32: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64';
  u32: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64';
  i64: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64';
  u64: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64';
  f32: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64' | 'f32' | 'f64';
  f64: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64' | 'f32' | 'f64';
  c64: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64' | 'f32' | 'f64' | 'c64' | 'c128';
  c128: 'bool' | 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64' | 'f32' | 'f64' | 'c64' | 'c128';
}

export interface DimsTable {
  [n: number]: number[];
  0: [];
  1: [number];
  2: [number, number];
  3: [number, number, number];
  4: [number, number, number, number];
  5: [number, number, number, number, number];
  6: [number, number, number, number, number, number];
  7: [number, number, number, number, number, number, number];
  8: [number, number, number, number, number, number, number, number];
  9: [number, number, number, number, number, number, number, number, number];
  10: [number, number, number, number, number, number, number, number, number, number];
  11: [number, number, number, number, number, number, number, number, number, number, number];
  12: [number, number, number, number, number, number, number, number, number, number, number, number];
  13: [number, number, number, number, number, number, number, number, number, number, number, number, number];
  14: [number, number, number, number, number, number, number, number, number, number, number, number, number, number];
  15: [
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
  ];
  16: [
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
    number,
  ];
}

export interface AxisTable {
  [n: number]: number;
  0: never;
  1: 0 | -1;
  2: 0 | -1 | 1 | -2;
  3: 0 | -1 | 1 | -2 | 2 | -3;
  4: 0 | -1 | 1 | -2 | 2 | -3 | 3 | -4;
  5: 0 | -1 | 1 | -2 | 2 | -3 | 3 | -4 | 4 | -5;
  6: 0 | -1 | 1 | -2 | 2 | -3 | 3 | -4 | 4 | -5 | 5 | -6;
  7: 0 | -1 | 1 | -2 | 2 | -3 | 3 | -4 | 4 | -5 | 5 | -6 | 6 | -7;
  8: 0 | -1 | 1 | -2 | 2 | -3 | 3 | -4 | 4 | -5 | 5 | -6 | 6 | -7 | 7 | -8;
  9: 0 | -1 | 1 | -2 | 2 | -3 | 3 | -4 | 4 | -5 | 5 | -6 | 6 | -7 | 7 | -8 | 8 | -9;
  10: 0 | -1 | 1 | -2 | 2 | -3 | 3 | -4 | 4 | -5 | 5 | -6 | 6 | -7 | 7 | -8 | 8 | -9 | 9 | -10;
  11: 0 | -1 | 1 | -2 | 2 | -3 | 3 | -4 | 4 | -5 | 5 | -6 | 6 | -7 | 7 | -8 | 8 | -9 | 9 | -10 | 10 | -11;
  12: 0 | -1 | 1 | -2 | 2 | -3 | 3 | -4 | 4 | -5 | 5 | -6 | 6 | -7 | 7 | -8 | 8 | -9 | 9 | -10 | 10 | -11 | 11 | -12;
  13:
    | 0
    | -1
    | 1
    | -2
    | 2
    | -3
    | 3
    | -4
    | 4
    | -5
    | 5
    | -6
    | 6
    | -7
    | 7
    | -8
    | 8
    | -9
    | 9
    | -10
    | 10
    | -11
    | 11
    | -12
    | 12
    | -13;
  14:
    | 0
    | -1
    | 1
    | -2
    | 2
    | -3
    | 3
    | -4
    | 4
    | -5
    | 5
    | -6
    | 6
    | -7
    | 7
    | -8
    | 8
    | -9
    | 9
    | -10
    | 10
    | -11
    | 11
    | -12
    | 12
    | -13
    | 13
    | -14;
  15:
    | 0
    | -1
    | 1
    | -2
    | 2
    | -3
    | 3
    | -4
    | 4
    | -5
    | 5
    | -6
    | 6
    | -7
    | 7
    | -8
    | 8
    | -9
    | 9
    | -10
    | 10
    | -11
    | 11
    | -12
    | 12
    | -13
    | 13
    | -14
    | 14
    | -15;
  16:
    | 0
    | -1
    | 1
    | -2
    | 2
    | -3
    | 3
    | -4
    | 4
    | -5
    | 5
    | -6
    | 6
    | -7
    | 7
    | -8
    | 8
    | -9
    | 9
    | -10
    | 10
    | -11
    | 11
    | -12
    | 12
    | -13
    | 13
    | -14
    | 14
    | -15
    | 15
    | -16;
}

export interface DecTable {
  [n: number]: number;
  0: never;
  1: 0;
  2: 1;
  3: 2;
  4: 3;
  5: 4;
  6: 5;
  7: 6;
  8: 7;
  9: 8;
  10: 9;
  11: 10;
  12: 11;
  13: 12;
  14: 13;
  15: 14;
  16: 15;
}

export interface IncTable {
  [n: number]: number;
  0: 1;
  1: 2;
  2: 3;
  3: 4;
  4: 5;
  5: 6;
  6: 7;
  7: 8;
  8: 9;
  9: 10;
  10: 11;
  11: 12;
  12: 13;
  13: 14;
  14: 15;
  15: 16;
  16: 17;
}

/** The tags that we read or write. */
export const tagCodes = {
  NewSubfileType: 254,
  ImageWidth: 256,
  ImageLength: 257,
  BitsPerSample: 258,
  Compression: 259,
  PhotometricInterpretation: 262,
  FillOrder: 266,
  ImageDescription: 270,
  StripOffsets: 273,
  SamplesPerPixel: 277,
  RowsPerStrip: 278,
  StripByteCounts: 279,
  XResolution: 282,
  YResolution: 283,
  PlanarConfiguration: 284,
  ResolutionUnit: 296,
  Software: 305,
  Predictor: 317,
  TileWidth: 322,
  TileLength: 323,
  TileOffsets: 324,
  TileByteCounts: 325,
  ExtraSamples: 338,
  SampleFormat: 339,
  YCbCrSubSampling: 530,
  ImageDepth: 32997,
  TileDepth: 32998,
  MetaMorphPlanes: 33629,
  ZeissLsmInfo: 34412,
  GdalNoData: 42113,
  ImageJSizes: 50838,
  ImageJBlocks: 50839,
} as const;

export type TagName = keyof typeof tagCodes;

export const fieldTypes = { byte: 1, ascii: 2, short: 3, long: 4, rational: 5, long8: 16 } as const;

/** The size of a value of each field type, by its number. */
export const fieldBytes: readonly number[] = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

/** The values of SampleFormat. 4 is "undefined", which readers take as unsigned. */
export const sampleKinds: Readonly<Record<number, 'u' | 'i' | 'f' | 'c'>> = { 1: 'u', 2: 'i', 3: 'f', 4: 'u', 6: 'c' };

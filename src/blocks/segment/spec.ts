/* The job of a segmentation, as data. Its version also covers the margins and the files that the steps hand on. */
import * as t from 'io-ts';
import { wrap } from '../../array/index.js';
import { decode, Finite, nullable, Positive } from '../../io/decode.js';
import { UnsupportedError } from '../../io/errors.js';
import { NormalPDF, SegmentationModel } from '../../segmentation/index.js';
import { sampledPatches } from '../../segmentation/pipeline/sample.js';
import { limits } from '../limits.js';
import { listUpTo, wholeIn } from '../store/grid.js';

/** Version 2 adds images, controls, padding and the size of outlines, all optional, so that a job of version 1 is one of version 2. */
export const segmentVersion = 2;
/** The first version whose unfinished runs can be resumed. */
export const resumableVersion = 1;

const Numbers = listUpTo(2 ** 20, Finite);
const Extent = wholeIn(1, 2 ** 31 - 1);
export const Extents = t.tuple([Extent, Extent, Extent]);

const ModelCodec = t.type({
  numSamples: Extent,
  samplingDistance: Positive,
  pdfs: listUpTo(2 ** 16, t.type({ mean: Numbers, information: Numbers })),
});

type ModelData = t.TypeOf<typeof ModelCodec>;

export const modelToData = ({ sampler: { numSamples, samplingDistance }, pdfs }: SegmentationModel): ModelData => ({
  numSamples,
  samplingDistance,
  pdfs: pdfs.map((pdf) => ({ mean: [...pdf.mean.toTypedArray()], information: [...pdf.information.toTypedArray()] })),
});

export const modelFromData = ({ numSamples, samplingDistance, pdfs }: ModelData): SegmentationModel =>
  new SegmentationModel(
    numSamples,
    samplingDistance,
    pdfs.map(({ mean, information }) =>
      NormalPDF.fromInformation(
        wrap(Float64Array.from(mean)),
        wrap(Float64Array.from(information), [mean.length, mean.length]),
      ),
    ),
  );

const SpanCodec = t.type({ min: Finite, max: Finite });

export const SurveyCodec = t.type({ ...SpanCodec.props, content: Finite });

const BuildCodec = t.intersection([
  t.type({ background: Finite, typical: Positive, width: Positive, elongation: Positive, noise: Finite }),
  t.partial({ padded: t.boolean, peers: t.type({ slope: Finite, visible: Finite }), outlined: Positive }),
]);

export const CalibrationCodec = t.union([
  t.type({ kind: t.literal('blank') }),
  t.type({ kind: t.literal('nuclei'), build: BuildCodec }),
  t.type({ kind: t.literal('cells'), faintest: Positive }),
]);

const StepCodec = t.union([
  t.type({ name: t.literal('survey') }),
  t.type({
    name: t.literal('calibrate'),
    span: SpanCodec,
    patches: listUpTo(sampledPatches, wholeIn(0, limits.blocks)),
  }),
  t.type({ name: t.literal('find'), span: SpanCodec, calibration: CalibrationCodec }),
  t.type({ name: t.literal('link') }),
  t.type({ name: t.literal('write') }),
  t.type({ name: t.literal('measure') }),
]);

const Header = t.type({ version: t.number });

const ControlsCodec = t.partial({
  sensitivity: Finite,
  minSize: Finite,
  maxSize: Finite,
  grow: Finite,
  dropEdge: t.boolean,
});

const SpecCodec = t.intersection([
  t.type({
    ...Header.props,
    /** The intensities, in f64. */
    graph: t.unknown,
    shape: Extents,
    spacing: t.tuple([Positive, Positive, Positive]),
    diameter: Positive,
    membranes: t.boolean,
    fit: t.boolean,
    model: nullable(ModelCodec),
    block: Extents,
    step: StepCodec,
  }),
  t.partial({ rank: t.union([t.literal(2), t.literal(3)]), controls: t.exact(ControlsCodec) }),
]);

export type Step = t.TypeOf<typeof StepCodec>;
export type Spec = t.TypeOf<typeof SpecCodec>;

export function decodeSpec(value: unknown): Spec {
  const { version } = decode(Header, value, 'job');
  if (version === resumableVersion || version === segmentVersion) return decode(SpecCodec, value, 'job');
  throw new UnsupportedError(
    `a segmentation of version ${version} needs another ndfuse: this one runs version ${segmentVersion}`,
  );
}

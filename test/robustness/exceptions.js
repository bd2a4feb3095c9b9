// The faults that are not faults, by the conventions. Patterns match 'row: path.of.the.field'.

const READINGS = /(data|counts|sample|sinogram|readings|voltages|baseline|flux\.[xy])(\.(\w+\.)*0)?$/;
const WRITERS = /^(write|plot)\w+: /;
/** Arrays in any of their forms, which other libraries extend with fields of their own. */
const ARRAYS =
  /\b([ABab]|matrix|input|nodes|points|normals|sinogram(\.0)?|readings|voltages|baseline|flux\.[xy])$/;
/** What the library made and gets back whole, to read some of it. */
const HANDED_BACK =
  /^(plot\w+: (result|figures|problem)|to(Svg|Png): figure|columnOf: table|simulateVoids: problem\.voids\.0$)/;
/** Any number is a pixel that is set, or one that is not. */
const MASK = /^maskMesh: mask\.0\.0$/;
/** Any value can be written. */
const ANYTHING = /^writeJson:/;

/** For each kind of fault that must otherwise be refused, where it may be accepted. */
const ACCEPTED = {
  NaN: [READINGS, WRITERS, MASK],
  Infinity: [/\.(upper|maxMemory)$/, WRITERS, MASK],
  text: [/\.tag$/],
  null: [/\.(elsewhere|sensors)$/],
  'unknown field': [ARRAYS, /^(evaluate|farField): field(\.terms\.0(\.basis)?)?$/],
  empty: [
    /^(bessel|hankel|createRandom|writeNpy)/,
    /\.(holes|breakpoints|voids|boundaries\.\w+)$/,
    /ellipses$/,
  ],
  // A direct method has no iteration to report.
  throws: [/onProgress$/],
};

/** Counts, lengths and levels, which cannot be negative. */
const SIZES =
  /\b(rows|columns|cells|nodes|count|rings|angles|divisions|samples|draws|modes|knots|steps|layers|chains|max\w+|\w*[sS]ize|\w*[rR]adius|\w*[wW]idth|height|length|noise|tolerance|regularization|wavenumber|timeStep)$/;
/** Lists whose length is the user's to choose. */
const ANY_LENGTH =
  /^(bessel|hankel|write|i?r?fft|i?dct|multiply|pivotedQr|createRandom|fractionalDerivative|maskMesh|condense|plotImage|path:|layeredGaussian: problem\.data$)|\b(points|directions|origins|vertices|times|ellipses|geometry\.degrees|elsewhere\.value)$|^reconstructStack: problem\.sinogram$|^(prepare|simulate)\w+: problem\.operator$/;

/** Whether the conventions ask for an error. Where they do not, a refusal or a result without NaN will do. */
export function mustBeRefused(where, kind) {
  if (HANDED_BACK.test(where) || ANYTHING.test(where)) return false;
  if (kind === 'negative') return SIZES.test(where);
  if (kind === 'short') return !ANY_LENGTH.test(where);
  return (
    !['zero', 'absurd', 'calls back'].includes(kind) &&
    !ACCEPTED[kind]?.some((pattern) => pattern.test(where))
  );
}

/**
 * Whether the error must have the field's name. A mismatch may be blamed on either side, a number that is merely odd on what it
 * contradicts, and a file's content is cited by its place.
 */
export const mustBeNamed = (where, kind) =>
  mustBeRefused(where, kind) &&
  kind !== 'short' &&
  !/: (bytes|content)$|options\.open$|holes$|tags\.0$/.test(where);

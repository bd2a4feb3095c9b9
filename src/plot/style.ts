// The sizes and colours that all figures share.

export const INK = '#222222';
export const PAPER = '#ffffff';
export const GREY = '#8a8a8a';
export const GRID = '#ebebeb';
export const SOLID = '#e4e4e4';

/** Okabe and Ito's colours, which colour-blind readers can tell apart, without their yellow. */
export const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', INK];

export const BAND_OPACITY = 0.22;
export const [TITLE_SIZE, LABEL_SIZE, TICK_SIZE] = [13, 12, 11];
export const TICK_LENGTH = 4;

/** The standard deviations on either side that hold 95 % of a Gaussian. */
export const BAND_DEVIATIONS = 1.96;

export const channelsOf = (color: string): number[] =>
  [1, 3, 5].map((first) => parseInt(color.slice(first, first + 2), 16));

// A figure is a display list. Places are in pixels from the top left, and colours are '#rrggbb'.

export type Box = [left: number, top: number, width: number, height: number];

/** Each run is x, y, x, y, … A fill closes every run, and leaves out what an even count of them holds. */
export interface PathMark {
  kind: 'path';
  runs: number[][];
  fill?: string;
  opacity?: number;
  stroke?: string;
  width?: number;
  /** The lengths drawn and left out. */
  dash?: [number, number];
}

/** `centers` is x, y, x, y, … */
export interface DotsMark {
  kind: 'dots';
  centers: number[];
  radius: number;
  fill: string;
}

/** One line, whose baseline passes through (x, y). Superscript and subscript digits are set smaller. */
export interface TextMark {
  kind: 'text';
  text: string;
  x: number;
  y: number;
  size: number;
  anchor: 'start' | 'middle' | 'end';
  /** Reads upwards. */
  isUpright?: boolean;
}

export interface RasterMark {
  kind: 'raster';
  box: Box;
  rows: number;
  columns: number;
  /** Red, green, blue and opacity, row by row from the top. */
  pixels: Uint8Array;
  /** Whether to interpolate between pixels, or else to show each as a block. */
  isSmooth: boolean;
}

export interface GroupMark {
  kind: 'group';
  marks: Mark[];
  offset: [number, number];
}

export type Mark = PathMark | DotsMark | TextMark | RasterMark | GroupMark;

/** Give it to `toSvg` or `toPng`. It can be cloned or posted to a worker. */
export interface Figure {
  version: 1;
  width: number;
  height: number;
  /** What a screen reader says. */
  title: string;
  marks: Mark[];
}

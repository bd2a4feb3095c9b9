// An anti-aliased rasteriser. Shapes gather in a plane of coverage, which `paint` then blends in one colour,
// so that the joints of a line are no darker than the rest.

/** The scan lines in each row of a fill. */
const SCANS = 8;

export class Canvas {
  /** Red, green and blue, on white. */
  readonly bytes: Uint8Array;
  private readonly coverage: Float32Array;
  /** For each row, the columns that may hold coverage. */
  private readonly firsts: Int32Array;
  private readonly lasts: Int32Array;

  constructor(
    readonly columns: number,
    readonly rows: number,
  ) {
    this.bytes = new Uint8Array(3 * columns * rows).fill(255);
    this.coverage = new Float32Array(columns * rows);
    this.firsts = new Int32Array(rows).fill(columns);
    this.lasts = new Int32Array(rows).fill(-1);
  }

  /** Covers what lies within `radius` of a segment. */
  addSegment(x0: number, y0: number, x1: number, y1: number, radius: number): void {
    const { columns, coverage } = this;
    const [dx, dy, reach, most] = [x1 - x0, y1 - y0, radius + 0.5, Math.min(1, 2 * radius)];
    const squared = dx * dx + dy * dy || 1;
    const bottom = Math.min(this.rows - 1, Math.floor(Math.max(y0, y1) + reach));
    for (let row = Math.max(0, Math.floor(Math.min(y0, y1) - reach)); row <= bottom; row++) {
      const y = row + 0.5 - y0;
      // The part of the segment that is within reach of this row.
      const from = dy === 0 ? 0 : dx * Math.min(1, Math.max(0, (y - reach) / dy));
      const to = dy === 0 ? dx : dx * Math.min(1, Math.max(0, (y + reach) / dy));
      const first = Math.max(0, Math.floor(x0 + Math.min(from, to) - reach));
      const last = Math.min(columns - 1, Math.floor(x0 + Math.max(from, to) + reach));
      for (let column = first, at = row * columns + first; column <= last; column++, at++) {
        const x = column + 0.5 - x0;
        const t = Math.min(1, Math.max(0, (x * dx + y * dy) / squared));
        const share = reach - Math.sqrt((x - t * dx) * (x - t * dx) + (y - t * dy) * (y - t * dy));
        if (share > coverage[at]) coverage[at] = Math.min(share, most);
      }
      this.touch(row, first, last);
    }
  }

  /** Covers what an odd count of the rings holds. */
  addRings(rings: number[][]): void {
    const crossings = new Map<number, number[]>();
    for (const ring of rings) {
      for (let at = 0, before = ring.length - 2; at < ring.length; before = at, at += 2) {
        const [x0, y0, x1, y1] = [ring[before], SCANS * ring[before + 1], ring[at], SCANS * ring[at + 1]];
        const end = Math.min(SCANS * this.rows, Math.ceil(Math.max(y0, y1) - 0.5));
        for (let scan = Math.max(0, Math.ceil(Math.min(y0, y1) - 0.5)); scan < end; scan++) {
          const places = crossings.get(scan) ?? [];
          if (places.length === 0) crossings.set(scan, places);
          places.push(x0 + ((scan + 0.5 - y0) / (y1 - y0)) * (x1 - x0));
        }
      }
    }
    for (const [scan, places] of crossings) {
      const sorted = Float64Array.from(places).sort();
      for (let at = 0; at < sorted.length; at += 2)
        this.addSpan(Math.floor(scan / SCANS), sorted[at], sorted[at + 1]);
    }
  }

  /** Blends what was covered, and clears the coverage. */
  paint([red, green, blue]: number[], opacity = 1): void {
    const { columns, coverage, firsts, lasts } = this;
    for (let row = 0; row < this.rows; row++) {
      for (let at = row * columns + firsts[row]; at <= row * columns + lasts[row]; at++) {
        if (coverage[at] > 0) this.blend(at, red, green, blue, opacity * Math.min(1, coverage[at]));
        coverage[at] = 0;
      }
    }
    firsts.fill(columns);
    lasts.fill(-1);
  }

  blend(pixel: number, red: number, green: number, blue: number, share: number): void {
    const { bytes } = this;
    bytes[3 * pixel] += share * (red - bytes[3 * pixel]) + 0.5;
    bytes[3 * pixel + 1] += share * (green - bytes[3 * pixel + 1]) + 0.5;
    bytes[3 * pixel + 2] += share * (blue - bytes[3 * pixel + 2]) + 0.5;
  }

  private addSpan(row: number, from: number, to: number): void {
    const { columns, coverage } = this;
    const [first, last] = [Math.max(0, Math.floor(from)), Math.min(columns - 1, Math.floor(to))];
    for (let column = first; column <= last; column++)
      coverage[row * columns + column] += (Math.min(to, column + 1) - Math.max(from, column)) / SCANS;
    this.touch(row, first, last);
  }

  private touch(row: number, first: number, last: number): void {
    this.firsts[row] = Math.min(this.firsts[row], first);
    this.lasts[row] = Math.max(this.lasts[row], last);
  }
}

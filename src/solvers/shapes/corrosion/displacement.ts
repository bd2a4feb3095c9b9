// A hidden wall that is displaced along its normal: the ways in which its points move, and the hats that move them.
import { CORNER, type HiddenArc, KINK, type Layout, type Span } from '../../../discretization/bem/layout.js';
import { type Element, meshOf, type Resolution } from '../../../discretization/bem/mesh.js';
import { MovingMesh, type Pull } from '../../../discretization/bem/moving-mesh.js';
import type { ProfileNode } from '../../../discretization/bem/profile.js';
import type { Survey } from '../../../discretization/bem/survey.js';
import { type Station, stationAt } from '../../../discretization/bem/wall-functions.js';
import type { Point } from '../../../discretization/geometry/types.js';
import { clamp } from '../../../numerics/lists.js';

/** A place on the hidden wall. */
interface Spot extends Station {
  arc: HiddenArc;
  position: number;
  /** It moves by this for a unit of displacement, so that corners stay corners. 0 at an end that cannot move. */
  way: Point;
}

export type Knot = Spot & ProfileNode & { isEnd: boolean };

/** The unknowns that displace a spot, each with its share. */
type Shares = (spot: Spot) => [unknown: number, share: number][];

interface HiddenSpan {
  arc: HiddenArc;
  /** The position at which its loop's ruler would start. */
  origin: number;
  slides: (number | undefined)[];
}

/** Keeps a station on its own side of a corner. */
const INSIDE = 1e-9;
const FEWEST_INTERVALS = 4;
/** No element is cut for a knot that is within this share of an interval of a span's end. */
const NEAR_END = 0.05;

export class Displacement {
  readonly layout: Layout;
  private readonly hidden = new Map<Span, HiddenSpan>();

  constructor(private readonly survey: Survey) {
    const layout = (this.layout = survey.layout);
    for (const arc of layout.hidden)
      for (const span of arc.spans) {
        const origin = layout.positionOf(span, span.from) - layout.rulers[span.loop].distanceAt(span.from);
        this.hidden.set(span, { arc, origin, slides: [0, 1].map((end) => this.slideAt(span, end)) });
      }
  }

  /** At a parameter within the range of a hidden span. */
  spotAt(span: Span, t: number): Spot {
    const { loop, from, to } = span;
    const { arc, origin, slides } = this.hidden.get(span) as HiddenSpan;
    const share = (t - from) / (to - from);
    const { point, normal } = this.stationOn(span, t);
    const slide = (1 - share) * (slides[0] ?? 0) + share * (slides[1] ?? 0);
    const isStuck =
      (share < INSIDE && slides[0] === undefined) || (share > 1 - INSIDE && slides[1] === undefined);
    const way: Point = isStuck ? [0, 0] : [normal[0] - slide * normal[1], normal[1] + slide * normal[0]];
    return { loop, t, point, normal, arc, position: origin + this.layout.rulers[loop].distanceAt(t), way };
  }

  /** `count` between the ends of the arcs, evenly along them, and those ends. */
  knotsFor(count: number): Knot[] {
    const { layout } = this;
    return layout.hidden.flatMap((arc) => {
      const { loop, from, to, length, offset, isClosed, spans } = arc;
      const ruler = layout.rulers[loop];
      const intervals = Math.max(
        FEWEST_INTERVALS,
        Math.floor((count * length) / layout.hiddenLength + 0.43) + Number(!isClosed),
      );
      return Array.from({ length: intervals + Number(!isClosed) }, (_, index): Knot => {
        const [way, last] = [(index * length) / intervals, spans[spans.length - 1]];
        const { span, t } =
          index === 0
            ? { span: spans[0], t: from }
            : index === intervals
              ? { span: last, t: last.to }
              : layout.spanAt(loop, Math.min(to, ruler.parameterAt(ruler.distanceAt(from) + way)));
        const isEnd = !isClosed && index % intervals === 0;
        return {
          ...this.spotAt(span, t),
          t,
          position: offset + way,
          weight: length / intervals / (isEnd ? 2 : 1),
          isEnd,
        };
      });
    });
  }

  /** Elements end at the knots, if there are any. */
  elementsFor(resolution: Resolution, knots: readonly Knot[] = []): Element[] {
    const { layout } = this;
    return meshOf(layout, resolution, (span) =>
      knots
        .filter(({ loop, t, weight }) => {
          const ruler = layout.rulers[loop];
          const room = Math.min(
            ruler.between({ from: span.from, to: t }),
            ruler.between({ from: t, to: span.to }),
          );
          return span.isHidden && loop === span.loop && room > NEAR_END * weight;
        })
        .map(({ t }) => t),
    );
  }

  /** A wall beside an end that moves is stretched evenly. */
  meshOf(elements: readonly Element[], unknowns: number, sharesOf: Shares): MovingMesh {
    const pullsOf = (spot: Spot, taper: number): Pull[] =>
      taper === 0 || spot.way.every((part) => part === 0)
        ? []
        : sharesOf(spot).map(([unknown, share]) => [
            unknown,
            [taper * share * spot.way[0], taper * share * spot.way[1]],
          ]);
    const endsOf = (span: Span): (Spot | undefined)[] =>
      [0, 1].map((end) => {
        const other = this.neighbourOf(span, end);
        return other.isHidden ? this.spotAt(other, end ? other.from : other.to) : undefined;
      });
    const ends = new Map(this.layout.spans.map((span) => [span, endsOf(span)]));
    const pulls = elements.map(({ span, from }) => {
      if (span.isHidden) return pullsOf(this.spotAt(span, from), 1);
      const share = (from - span.from) / (span.to - span.from);
      const [before, after] = ends.get(span) as (Spot | undefined)[];
      return (before ? pullsOf(before, 1 - share) : []).concat(after ? pullsOf(after, share) : []);
    });
    return new MovingMesh(this.layout, elements, { unknowns, pulls });
  }

  private stationOn({ loop, from, to }: Span, t: number): Station {
    const hair = INSIDE * (to - from);
    const { walls } = this.layout;
    const station = stationAt(walls, loop, t);
    if (t < from + hair || t > to - hair)
      station.normal = stationAt(walls, loop, t < from + hair ? from + hair : to - hair).normal;
    return station;
  }

  private neighbourOf(span: Span, end: number): Span {
    const own = this.layout.spans.filter(({ loop }) => loop === span.loop);
    return own[(own.indexOf(span) + own.length + 2 * end - 1) % own.length];
  }

  /**
   * How far an end of a hidden span goes along it for a unit of displacement: to the mitre with another hidden span, or along
   * a wall that it meets at a corner. Undefined if that wall is no corner, or has sensors or a flux, which would shrink with it.
   */
  private slideAt(span: Span, end: number): number | undefined {
    const other = this.neighbourOf(span, end);
    const [own, beyond] = end
      ? [this.stationOn(span, span.to), this.stationOn(other, other.from)]
      : [this.stationOn(span, span.from), this.stationOn(other, other.to)];
    const [[x, y], [u, v]] = [own.normal, beyond.normal];
    const [cosine, sine] = [x * u + y * v, x * v - y * u];
    if (other.isHidden) return Math.abs(sine) < KINK ? 0 : (1 - cosine) / sine;
    const isRead = this.survey.channels.some(({ sensors }) =>
      sensors.some((sensor) => 'span' in sensor && sensor.span === other),
    );
    const places = [0.1, 0.3, 0.5, 0.7, 0.9].map((share) =>
      this.stationOn(other, other.from + share * (other.to - other.from)),
    );
    const isFed = other.condition.flux?.some((flux) => places.some((place) => flux(place) !== 0));
    return Math.abs(sine) < CORNER || isRead || isFed ? undefined : -cosine / sine;
  }
}

/** Hats on the knots. */
export const hatsOn =
  (knots: readonly Knot[]): Shares =>
  ({ arc, position }) => {
    const first = knots.findIndex((knot) => knot.arc === arc);
    const count = knots.findLastIndex((knot) => knot.arc === arc) - first + 1;
    const intervals = count - Number(!arc.isClosed);
    const place = (intervals * (position - arc.offset)) / arc.length;
    const below = clamp(Math.floor(place), 0, intervals - 1);
    return [
      [first + below, below + 1 - place],
      [first + ((below + 1) % count), place - below],
    ];
  };

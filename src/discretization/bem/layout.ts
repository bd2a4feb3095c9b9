// The walls of a body, cut into spans that are smooth and have one condition each.
import { checkFields, isRecord, suggestion } from '../../common/checks.js';
import { invalidInput, unexpected } from '../../common/errors.js';
import { toPoint } from '../geometry/points.js';
import type { Stretch } from '../sensors/coverage.js';
import { Walls } from '../sensors/walls.js';
import {
  countPatterns,
  fieldsOf,
  mergeConditions,
  patternListsOf,
  readCondition,
  readPatterns,
} from '../conditions.js';
import { Ruler } from './ruler.js';
import {
  type Condition,
  jumpsOf,
  locateOnWalls,
  readWallField,
  type WallField,
  type RuledWalls,
  unwound,
} from './wall-functions.js';

/** How the field behaves where two spans meet: smoothly, with a bounded gradient or nearly so, or worse. */
export type Singularity = 'none' | 'weak' | 'strong';

export interface Span extends Stretch {
  condition: Condition;
  isHidden: boolean;
  /** The angle by which the wall turns at its start; positive at a convex corner. */
  turn: number;
  /** At its start and at its end. */
  ends: [Singularity, Singularity];
}

/** A run of hidden spans. */
export interface HiddenArc extends Stretch {
  spans: Span[];
  isClosed: boolean;
  length: number;
  /** The length of the arcs before it. */
  offset: number;
}

/** What a solver puts on the hidden wall: by default, and whatever the parts say. */
export interface HiddenDefaults {
  fallback?: Condition;
  imposed?: (ruled: RuledWalls) => Condition;
  /** Lists of patterns that are not on the walls. */
  lists?: [name: string, length: number][];
}

export const BODY_FIELDS = ['domain', 'arcs', 'hidden', 'parts', 'elsewhere', 'conductivity'];

/** A joint that turns less than the first is smooth, and one that turns less than the second is a step of a digitised curve. */
export const [KINK, CORNER] = [1e-4, 0.2];
/** Cuts this close in the parameter are one. */
const SAME_CUT = 1e-7;

function singularityAt(
  before: Pick<Span, 'condition'>,
  after: Pick<Span, 'condition' | 'turn'>,
  isChange: boolean,
): Singularity {
  if (!isChange && Math.abs(after.turn) < CORNER) return 'none';
  const values = [before, after].filter(({ condition }) => condition.value).length;
  // The field goes as r to the power π/angle, or half that between a value and a flux.
  const exponent = Math.PI / (Math.PI - after.turn) / (values === 1 ? 2 : 1);
  return exponent < (values === 2 ? 1.05 : 0.95) ? 'strong' : 'weak';
}

export class Layout implements RuledWalls {
  readonly walls: Walls;
  readonly rulers: Ruler[];
  /** Loop by loop, in the order of the parameter. */
  readonly spans: Span[];
  readonly hidden: HiddenArc[];
  readonly hiddenLength: number;
  readonly patterns: number;
  readonly area: number;
  readonly perimeter: number;
  private readonly arcs = new Map<string, Stretch>();
  private readonly tags: Set<string>;

  constructor(given: Record<string, unknown>, { fallback = {}, imposed, lists = [] }: HiddenDefaults = {}) {
    this.walls = new Walls('domain', given.domain, false);
    const { loops } = this.walls.region;
    this.rulers = loops.map((loop) => new Ruler(loop));
    this.area = loops.reduce((sum, loop) => sum + loop.orientation * loop.signedArea, 0);
    this.perimeter = this.rulers.reduce((sum, { length }) => sum + length, 0);
    this.tags = new Set(loops.flatMap(({ pieces }) => pieces.flatMap(({ tag }) => tag ?? [])));
    this.readArcs(given.arcs);

    const hidden = readPatterns('hidden', given.hidden, (name, tag) => this.checkName(name, tag));
    if (given.parts !== undefined && !isRecord(given.parts))
      throw unexpected('parts', given.parts, 'an object with a field for each tag');
    const read = (name: string, one: unknown, lowest?: number): WallField =>
      readWallField(this, name, one, lowest);
    const parts = Object.entries(given.parts ?? {}).map(([name, part]): [string, Condition] => [
      this.checkName('parts', name),
      readCondition(`parts.${name}`, part, read),
    ]);
    const elsewhere = readCondition('elsewhere', given.elsewhere ?? 'insulated', read);
    this.patterns = countPatterns([
      ...parts.flatMap(([name, condition]) => patternListsOf(`parts.${name}.`, condition)),
      ...patternListsOf('elsewhere.', elsewhere),
      ...lists,
    ]);

    const extra = imposed?.(this);
    const known = new Map<string, Pick<Span, 'condition' | 'isHidden'>>();
    const describe = (names: string[]): Pick<Span, 'condition' | 'isHidden'> => {
      const own = parts.filter(([name]) => names.includes(name));
      const isHidden = hidden.some((name) => names.includes(name));
      const key = JSON.stringify([isHidden, own.map(([name]) => name)]);
      const condition = own.length > 0 ? mergeConditions(own) : isHidden ? fallback : elsewhere;
      if (isHidden && extra && (condition.value || condition.coefficient))
        throw invalidInput(
          `parts.${own[0][0]} gives the hidden wall a ${condition.value ? 'value' : 'coefficient'}; there it takes only flux and ambient`,
        );
      const description = known.get(key) ?? {
        isHidden,
        condition: isHidden ? { ...condition, ...extra } : condition,
      };
      known.set(key, description);
      return description;
    };
    this.spans = loops.flatMap((_, loop) => this.spansOf(loop, describe));
    this.hidden = this.hiddenArcs();
    this.hiddenLength = this.hidden.reduce((sum, { length }) => sum + length, 0);
  }

  /** Twice the area over the perimeter: the thickness of a plate or of a pipe's wall. */
  get thickness(): number {
    return (2 * this.area) / this.perimeter;
  }

  /** The span that holds a place, and the place's parameter within its range. */
  spanAt(loop: number, t: number): { span: Span; t: number } {
    const own = this.spans.filter((span) => span.loop === loop);
    const within = unwound(t, own[0].from);
    return { span: own.findLast(({ from }) => from <= within) ?? own[0], t: within };
  }

  /** The distance of a hidden place from the start of the hidden wall. */
  positionOf(span: Span, t: number): number {
    const { loop, from, offset } = this.arcOf(span);
    return offset + this.rulers[loop].between({ from, to: unwound(t, from) });
  }

  arcOf(span: Span): HiddenArc {
    return this.hidden.find(({ spans }) => spans.includes(span)) as HiddenArc;
  }

  private checkName(field: string, name: unknown): string {
    if (typeof name !== 'string') throw unexpected(field, name, 'the name of a tag or of an arc');
    const names = [...this.tags, ...this.arcs.keys()];
    if (names.includes(name)) return name;
    throw invalidInput(
      `${field} has '${name}', which names no part of the boundary; ${names.length > 0 ? suggestion(name, names) : 'give the curve tags, or name a stretch in arcs'}`,
    );
  }

  private readArcs(given: unknown = {}): void {
    if (!isRecord(given)) throw unexpected('arcs', given, 'an object with { from, to } for each name');
    for (const [key, arc] of Object.entries(given)) {
      const name = `arcs.${key}`;
      if (this.tags.has(key)) throw invalidInput(`${name} has the name of a tag; choose another`);
      const { from, to } = checkFields(name, arc as Record<string, unknown>, ['from', 'to']);
      const ends = locateOnWalls(this.walls, `${name}: its end`, [
        toPoint(`${name}.from`, from),
        toPoint(`${name}.to`, to),
      ]);
      const [{ loop }] = ends;
      if (loop !== ends[1].loop)
        throw invalidInput(`${name} starts and ends on different curves; expected one`);
      if (this.walls.region.loops[loop].signedArea < 0) ends.reverse();
      const end = unwound(ends[1].t, ends[0].t, 1e-5);
      if (end - ends[0].t < 1e-5)
        throw invalidInput(`${name} ends where it starts; for a whole curve use its tag`);
      this.arcs.set(key, { loop, from: ends[0].t, to: end });
    }
  }

  private spansOf(loop: number, describe: (names: string[]) => Pick<Span, 'condition' | 'isHidden'>): Span[] {
    const { walls } = this;
    const arcs = [...this.arcs].filter(([, arc]) => arc.loop === loop);
    const cuts = walls.joints[loop]
      .filter(({ turn, before, after }) => Math.abs(turn) > KINK || before.tag !== after.tag)
      .map(({ t, turn }) => ({ t, turn }));
    for (const t of arcs.flatMap(([, { from, to }]) => [from, to]))
      if (cuts.every((cut) => unwound(t, cut.t, SAME_CUT) - cut.t > SAME_CUT))
        cuts.push({ t: unwound(t, 0), turn: 0 });
    if (cuts.length === 0) cuts.push({ t: 0, turn: 0 });
    cuts.sort((a, b) => a.t - b.t);

    const pieces = cuts.flatMap(({ t: from, turn }, index) => {
      const to = cuts[index + 1]?.t ?? cuts[0].t + 1;
      const middle = (from + to) / 2;
      const description = describe([
        walls.region.loops[loop].at(middle).tag ?? '',
        ...arcs.filter(([, arc]) => unwound(middle, arc.from) < arc.to).map(([name]) => name),
      ]);
      const starts = [from, ...jumpsOf(walls, { loop, from, to }, fieldsOf(description.condition))]
        .sort((a, b) => a - b)
        .filter((t, order, all) => order === 0 || t - all[order - 1] > SAME_CUT);
      return starts.map((start, order) => ({
        ...description,
        from: start,
        to: starts[order + 1] ?? to,
        turn: order === 0 ? turn : 0,
        isJump: order > 0,
      }));
    });
    const starts = pieces.map((piece, index) => {
      const before = pieces[(index || pieces.length) - 1];
      return singularityAt(before, piece, piece.isJump || before.condition !== piece.condition);
    });
    return pieces.map(({ from, to, turn, condition, isHidden }, index) => ({
      loop,
      from,
      to,
      turn,
      condition,
      isHidden,
      ends: [starts[index], starts[(index + 1) % starts.length]],
    }));
  }

  private hiddenArcs(): HiddenArc[] {
    let offset = 0;
    return this.rulers.flatMap((ruler, loop) => {
      const own = this.spans.filter((span) => span.loop === loop);
      const seam = own.findIndex(({ isHidden }) => !isHidden);
      const runs: Span[][] = [[]];
      for (const span of [...own.slice(Math.max(seam, 0)), ...own.slice(0, Math.max(seam, 0))]) {
        if (span.isHidden) runs[runs.length - 1].push(span);
        else runs.push([]);
      }
      return runs
        .filter((spans) => spans.length > 0)
        .map((spans) => {
          const { from } = spans[0];
          const to = from + spans.reduce((sum, span) => sum + span.to - span.from, 0);
          const length = ruler.between({ from, to });
          offset += length;
          return { loop, from, to, spans, isClosed: seam < 0, length, offset: offset - length };
        });
    });
  }
}

// A body that is ready for scans: its hats, its meshes, and the readings of its undamaged wall.
import { rootMeanSquare } from '../../../common/arrays.js';
import { invalidInput, type Warning } from '../../../common/errors.js';
import { resolutionFor } from '../../../discretization/bem/discretizer.js';
import type { MovingMesh } from '../../../discretization/bem/moving-mesh.js';
import { FINER_SHARE, memoryLimit, MOST_NODES } from '../../../discretization/bem/refinement.js';
import { clamp } from '../../../numerics/lists.js';
import type { CorrodedShape } from './body.js';
import { Displacement, hatsOn, type Knot } from './displacement.js';

const [FEWEST_KNOTS, KNOTS_ACROSS, MOST_KNOTS] = [20, 3, 120];
/** A computed baseline is refined while its error is above both these shares, of the noise and of itself. */
const [NOISE_SHARE, SIGNAL_SHARE] = [0.3, 1e-6];

export class WallScan {
  readonly knots: Knot[];
  readonly mesh: MovingMesh;
  readonly finer: MovingMesh;
  /** Of the undamaged body: on the finer mesh, and the best that is known. */
  readonly finerBaseline: Float64Array;
  readonly baseline: Float64Array;
  /** An estimate of the last one's error; 0 if it was measured. */
  readonly baselineError: Float64Array;
  readonly warnings: Warning[] = [];

  constructor(
    readonly body: CorrodedShape,
    measured: Float64Array | undefined,
    { knots, nodes }: { knots?: number; nodes?: number },
  ) {
    const { layout, survey } = body;
    const displacement = new Displacement(survey);
    const wanted = Math.floor((KNOTS_ACROSS * layout.hiddenLength) / layout.thickness + 0.43);
    this.knots = displacement.knotsFor(knots ?? clamp(wanted, FEWEST_KNOTS, MOST_KNOTS));
    const resolution = resolutionFor(layout, nodes, (at) => displacement.elementsFor(at, this.knots).length);
    const meshAt = (level: number): MovingMesh =>
      displacement.meshOf(
        displacement.elementsFor({ ...resolution, level: level * resolution.level }, this.knots),
        this.knots.length,
        hatsOn(this.knots),
      );
    [this.mesh, this.finer] = [meshAt(1), meshAt(2)];
    const undamagedOn = (mesh: MovingMesh): Float64Array => {
      const readings = body.readingsAt(mesh, new Float64Array(this.knots.length));
      if (readings) return readings;
      throw invalidInput(
        'the walls are so near to each other that their elements cross; raise options.nodes',
      );
    };
    this.finerBaseline = undamagedOn(this.finer);
    [this.baseline, this.baselineError] = [measured ?? this.finerBaseline, this.finerBaseline.map(() => 0)];
    if (measured) return;

    let coarser = undamagedOn(this.mesh);
    for (let level = 4; ; level *= 2) {
      this.baselineError = this.baseline.map((value, index) => FINER_SHARE * (value - coarser[index]));
      if (nodes !== undefined || level * this.mesh.nodes > MOST_NODES || this.isBaselineFine()) break;
      const mesh = meshAt(level);
      if (body.bytesFor(mesh) > body.maxMemory) {
        this.warnings.push(memoryLimit(mesh.nodes));
        break;
      }
      [coarser, this.baseline] = [this.baseline, undamagedOn(mesh)];
    }
  }

  private isBaselineFine(): boolean {
    const { survey } = this.body;
    const [errors, values] = [this.baselineError, this.baseline].map((all) =>
      Object.values(survey.split(all)).map(rootMeanSquare),
    );
    return survey.channels.every(
      ({ noise }, index) =>
        errors[index] <= Math.max(NOISE_SHARE * rootMeanSquare(noise) || 0, SIGNAL_SHARE * values[index]),
    );
  }
}

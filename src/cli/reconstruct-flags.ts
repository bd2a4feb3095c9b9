import { type Command, Option } from 'commander';
import { METHODS, WINDOWS } from '../solvers/tomography/settings.js';
import {
  collect,
  numberOr,
  readingOptions,
  toBytes,
  toNumber,
  toPositive,
  toWhole,
  toWholeList,
} from './values.js';

const EXAMPLES = `
SPEC is first:step:last, a variable in the scan, or a file. Lengths are in any one unit.
A Helsinki CtData or Data Exchange file needs no geometry flags.

Examples:
  wellposed reconstruct tooth.h5 --out tooth.npy --out tooth.png
  wellposed reconstruct counts.tif --degrees 0:0.5:179.5 --offset auto --out slice.tif
  wellposed reconstruct walnut.npy --layout cells-views --degrees 0:3:357 --cell-width 0.35 \\
      --offset 0.27 --source-distance 110 --detector-distance 190 --out walnut.png`;

export function addReconstructFlags(command: Command): Command {
  command
    .argument('<scan>', 'NPY, NPZ, MAT, HDF5, TIFF, PNG or CSV')
    .optionsGroup('Output:')
    .requiredOption(
      '--out <file>',
      '.npy, .tif, .png or .csv; may be repeated. Of a stack, .png and .csv get the middle slice',
      collect,
    )
    .option('--size <pixels>', 'of each side of the image (default: one for each cell)', toWhole)
    .option('--pixel-size <length>', 'default: the image spans the detector', toPositive)
    .option('--json', 'print the summary as JSON')
    .optionsGroup('Scan:')
    .option('--variable <name>', 'the array to read, if the file has several')
    .addOption(
      new Option('--layout <order>', 'of its axes (default: views-cells)').choices([
        'views-cells',
        'cells-views',
        'views-slices-cells',
      ]),
    )
    .option('--slice <index>', 'only this slice of a stack, from 0', toWhole)
    .addOption(
      new Option('--values <kind>', 'raw counts or line integrals (default: judged from the scan)').choices([
        'counts',
        'integrals',
      ]),
    )
    .option('--dark <field>', 'counts without the beam: a number, a variable or a file')
    .option('--flat <field>', 'counts without the object (default: the level at the ends of the detector)')
    .optionsGroup('Geometry:')
    .addOption(new Option('--degrees <SPEC>', 'the angles of the views, anticlockwise').conflicts('radians'))
    .option('--radians <SPEC>', 'the same in radians')
    .option('--cell-width <length>', 'on the detector (default: 1, for a parallel beam)', toPositive)
    .option(
      '--offset <length|auto>',
      'of the middle of the detector from the central ray (default: 0)',
      numberOr('auto'),
    )
    .option('--source-distance <length>', 'from the source to the axis, for a fan beam', toPositive)
    .option('--detector-distance <length>', 'from the axis to the detector', toNumber)
    .option('--curved', 'the detector is an arc about the source')
    .optionsGroup('Corrections:')
    .option('--dead-cells <list|auto|none>', 'cells to leave out (default: auto for counts)', (text) =>
      text === 'auto' ? text : text === 'none' ? [] : toWholeList(text),
    )
    .option('--rings', 'suppress ring artefacts')
    .option('--air-offset <value|auto>', 'the line integral that air reads', numberOr('auto'))
    .option('--padding <cells>', 'by which the object overhangs each end of the detector', toWhole)
    .optionsGroup('Method:')
    .addOption(new Option('--method <name>', 'default: tv; fbp is the fastest').choices(METHODS))
    .option(
      '--regularization <value|rule>',
      'a weight, discrepancy or hold-out (default: discrepancy with --noise)',
      numberOr('discrepancy', 'hold-out'),
    )
    .option('--noise <deviation>', 'of a line integral', toPositive)
    .option('--sparsity <share>', 'the target of controlled-sparsity', toPositive)
    .addOption(new Option('--window <name>', 'the filter of fbp (default: ramp)').choices(WINDOWS))
    .option('--max-iterations <count>', 'for each slice (default: 1500)', toWhole)
    .option('--max-memory <size>', 'such as 512M (default: 2G)', toBytes)
    .option('--seed <number>', 'chooses the held-out rays (default: 0)', toWhole)
    .addHelpText('after', EXAMPLES);
  for (const option of readingOptions()) command.addOption(option);
  return command;
}

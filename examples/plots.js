// node examples/plots.js [FOLDER]: a solver's standard figure.
import { boundaryPoints, circle, recoverRobinPatches, simulateRobinPatches } from 'wellposed';
import { plotResult } from 'wellposed/plot';
import { save } from './save.js';

const outer = circle({ radius: 1 });
const pipe = {
  domain: { outer, holes: [circle({ radius: 0.6, tag: 'bore' })] },
  hidden: 'bore',
  breakpoints: [0.5, 1.2, 2, 3],
  elsewhere: { flux: 1 },
};
const sensors = { value: { points: boundaryPoints(outer, { nodes: 32 }).points, noise: 0.02 } };
const problem = {
  ...pipe,
  ...simulateRobinPatches({ ...pipe, coefficient: [3, 1, 0.4, 1], sensors }).readings,
};
save('plots.png', plotResult('recoverRobinPatches', problem, recoverRobinPatches(problem)));

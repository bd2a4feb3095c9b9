export * from './gibbs';
export { judgeMove, linearMetropolis, proposeMove } from './metropolis';
export * from './mixture';
export { integratedLogDensity } from './precisions';
export * from './robin';
export * from './transform';

export { addHatResponses, differentiateSeries, fractionalRule } from './history';
export * from './march';
export * from './series';

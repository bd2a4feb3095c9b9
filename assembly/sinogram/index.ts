// Sinograms are [view][cell] in f64, with NaN for a missing reading.
export * from './axis';
export * from './counts';
export * from './defects';
export * from './weights';

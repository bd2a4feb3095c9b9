export { advanceLayeredChain, decideLayeredMove, proposeLayeredMove, recordLayeredDraw } from './chain';
export * from './design';
export * from './grid';
export { assembleCasLayer, foldCasProducts, localLengthScales, pullBackCasLayer } from './layer';
export { descendLayers, layeredMarginal } from './stack';
export * from './synthesis';

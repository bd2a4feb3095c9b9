export {
  blockCirculantMultiply,
  blockCirculantSolve,
  type BlocksInput,
  circulantMultiply,
  circulantSolve,
  type SequenceInput,
} from './circulant.js';
export { type Toeplitz, toeplitzMultiply, toeplitzSolve } from './toeplitz.js';

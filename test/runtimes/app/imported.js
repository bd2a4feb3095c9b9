import * as wellposed from 'wellposed';
import * as fft from 'wellposed/fft';
import * as io from 'wellposed/io';
import { hashCases } from './cases.js';

export const run = () => hashCases({ wellposed, fft, io });

import * as wellposed from 'wellposed';
import * as fem from 'wellposed/fem';
import * as fft from 'wellposed/fft';
import * as io from 'wellposed/io';
import * as linalg from 'wellposed/linalg';
import * as plot from 'wellposed/plot';
import * as regularize from 'wellposed/regularize';
import * as special from 'wellposed/special';
import { hashCases } from './cases.js';

export const run = () => hashCases({ wellposed, fem, fft, io, linalg, plot, regularize, special });

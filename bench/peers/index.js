export * as np from 'numpy-ts';

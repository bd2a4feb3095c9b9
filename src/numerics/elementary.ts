// Elementary functions from the core. JavaScript's own differ between engines, so results never depend on those.
import { kernels } from '../../bindings/scope.js';

export const sin = (x: number): number => kernels().sin(x);
export const cos = (x: number): number => kernels().cos(x);
export const atan = (x: number): number => kernels().atan(x);
export const atan2 = (y: number, x: number): number => kernels().atan2(y, x);
export const exp = (x: number): number => kernels().exp(x);
export const log = (x: number): number => kernels().log(x);
export const pow = (base: number, exponent: number): number => kernels().pow(base, exponent);
export const hypot = (x: number, y: number): number => kernels().hypot(x, y);

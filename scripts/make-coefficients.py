"""Derives the tables in assembly/{elementary,special}/coefficients.ts. Needs mpmath.

    python3 scripts/make-coefficients.py && npm run format

Each polynomial is a Chebyshev series, cut where its tail drops below the rounding error and rewritten in powers.
"""
from pathlib import Path

from mpmath import (atan, atanh, besseli, besselj, besselk, bessely, cos, erf, erfc, exp, floor, fsum, hankel1, log,
                    loggamma, mp, mpf, pi, rgamma, sin, sqrt)

mp.dps = 50
SAMPLES = 36
MAX_TERMS = 25  # what polynomialPair unrolls
ROUNDING = mpf(2) ** -55
HALF = mpf(1) / 2


def fit(function, low, high, center=0, tolerance=ROUNDING, terms=None):
    """Coefficients in powers of (t - center), lowest first, within `tolerance` of `function` on [low, high]."""
    middle, radius = (mpf(low) + high) / 2, (mpf(high) - low) / 2
    angles = [pi * (k + HALF) / SAMPLES for k in range(SAMPLES)]
    values = [function(middle + radius * cos(angle)) for angle in angles]
    series = [2 * fsum(v * cos(k * angle) for v, angle in zip(values, angles)) / SAMPLES for k in range(SAMPLES)]
    series[0] /= 2
    needed = next(k for k in range(SAMPLES - 3) if fsum(abs(c) for c in series[k:]) < tolerance)
    assert terms is None or needed <= terms, needed

    def times_argument(powers):
        return [(below + (center - middle) * same) / radius for below, same in zip([0] + powers, powers + [0])]

    chebyshev = [[mpf(1)], times_argument([mpf(1)])]
    while len(chebyshev) < (terms or needed):
        chebyshev.append([2 * a - b for a, b in zip(times_argument(chebyshev[-1]), chebyshev[-2] + [0, 0])])
    return [fsum(c * powers[k] for c, powers in zip(series, chebyshev) if k < len(powers))
            for k in range(len(chebyshev))]


def table(name, about, values, terms=None):
    assert (terms or len(values)) <= MAX_TERMS, name
    numbers = ', '.join(repr(float(value)) for value in values)
    return (f'/** {about} */\nexport const {name} = memory.data<f64>([{numbers}], 16);\n'
            f'export const {name}_TERMS = {terms or len(values)};\n')


def of_root(function):
    """A function of x as one of z = x²."""
    return lambda z: function(sqrt(z))


def split(name, about, value, places):
    """`value` as a sum of parts that end at the given binary places, and a last one for the rest."""
    parts = []
    for place in places:
        parts.append(floor((value - fsum(parts)) * 2**place) / 2**place)
    parts.append(value - fsum(parts))
    return f'/** {about} */\n' + ''.join(
        f'export const {name}_{index}: f64 = {float(part)!r};\n' for index, part in enumerate(parts))


def inverse_turn(words=21):
    with mp.workprec(64 * words + 64):
        bits = ', '.join(f'0x{int(floor(2 ** (64 * word) / (2 * pi))) % 2**64:016x}' for word in range(words))
    return ('/** 1/2π in words of 64 bits, starting with its whole part. */\n'
            f'export const INVERSE_TURN = memory.data<u64>([{bits}]);\n')


def elementary():
    octant, half_log = (pi / 4 + 1e-6) ** 2, log(2) / 2 + 1e-6
    yield split('LOG_TWO', 'ln 2 in two parts; the first times a whole number below 2²¹ is exact.', log(2), [32])
    yield split('HALF_PI', 'π/2 in four parts; the first three times a whole number up to 2²⁴/(π/2) are exact.',
                pi / 2, [27, 53, 83])
    yield split('QUARTER_PI', 'π/4 in two parts; the first times 0 to 4 is exact.', pi / 4, [50])
    yield inverse_turn()
    yield table('EXP', 'exp r = 1 + r + r²·p(r), for |r| ≤ ½ ln 2.',
                fit(lambda r: (exp(r) - 1 - r) / r**2, -half_log, half_log, tolerance=ROUNDING))
    yield table('LOG', '2 artanh s = 2s + s³·p(s²), for |s| ≤ 3 − 2√2.',
                fit(of_root(lambda s: 2 * (atanh(s) - s) / s**3), 0, 0.02944, tolerance=16 * ROUNDING))
    yield table('SINE', 'sin r = r + r³·p(r²), for |r| ≤ π/4.',
                fit(of_root(lambda r: (sin(r) - r) / r**3), 0, octant))
    yield table('COSINE', 'cos r = 1 − r²/2 + r⁴·p(r²), for |r| ≤ π/4.',
                fit(of_root(lambda r: (cos(r) - 1 + r * r / 2) / r**4), 0, octant))
    yield table('ARCTANGENT', 'atan t = t + t³·p(t²), for |t| ≤ ½.',
                fit(of_root(lambda t: (atan(t) - t) / t**3), 0, 0.25))


def cylinder():
    for name, formula, function, weight in [
        ('NEAR_J0', 'J₀ = 1 + x²·p', lambda x: (besselj(0, x) - 1) / x**2, 16),
        ('NEAR_J1', 'J₁ = x/2 + x³·p', lambda x: (besselj(1, x) - x / 2) / x**3, 64),
        ('NEAR_Y0', 'Y₀ = (2/π) J₀ ln x + p', lambda x: bessely(0, x) - 2 / pi * log(x) * besselj(0, x), 1),
        ('NEAR_Y1', 'Y₁ = (2/π)(J₁ ln x − 1/x) + x·p',
         lambda x: (bessely(1, x) - 2 / pi * (log(x) * besselj(1, x) - 1 / x)) / x, 4),
    ]:
        yield table(name, f'{formula}(x² − 8), for x ≤ 4.', fit(of_root(function), 0, 16, 8, ROUNDING / weight))

    # Order 1 is fitted and then integrated, because differentiating a fit would magnify its error.
    pieces, terms = [], 14
    for start in range(4, 16):
        center, parts = start + HALF, []
        for kind in besselj, bessely:
            slope = fit(lambda x: -kind(1, x), start, start + 1, center, terms=terms - 1)
            parts.append([kind(0, center)] + [c / (k + 1) for k, c in enumerate(slope)])
        pieces += [c for pair in zip(*parts) for c in pair]
    yield table('MIDDLE', '(J₀, Y₀) in powers of x − n − ½ on [n, n + 1], for n from 4 to 15.', pieces, terms)

    for order, digit in enumerate('₀₁'):
        def envelope(x):
            return hankel1(order, x) * sqrt(pi * x / 2) * exp(-1j * (x - pi * (2 * order + 1) / 4))
        yield table(f'FAR_P{order}', f'Hankel’s P{digit} = p(1/x²), for x ≥ 16.',
                    fit(of_root(lambda u: envelope(1 / u).real), 0, 1 / 256))
        yield table(f'FAR_Q{order}', f'Hankel’s Q{digit} = p(1/x²)/x, for x ≥ 16.',
                    fit(of_root(lambda u: envelope(1 / u).imag / u), 0, 1 / 256, tolerance=16 * ROUNDING))


def modified():
    for name, formula, function in [
        ('NEAR_I0', 'I₀ = p', lambda x: besseli(0, x)),
        ('NEAR_I1', 'I₁ = x·p', lambda x: besseli(1, x) / x),
        ('NEAR_K0', 'K₀ = −I₀ ln x + p', lambda x: besselk(0, x) + log(x) * besseli(0, x)),
        ('NEAR_K1', 'K₁ = 1/x + I₁ ln x + x·p', lambda x: (besselk(1, x) - 1 / x - log(x) * besseli(1, x)) / x),
    ]:
        yield table(name, f'{formula}(x²), for x ≤ 1.', fit(of_root(function), 0, 1))
    for order, digit in enumerate('₀₁'):
        def scaled(root):
            return root * exp(root**2) * besselk(order, root**2)
        yield table(f'FAR_K{order}', f'√x eˣ K{digit} = p(1/(√x + ¾) − ¼), for x ≥ 1.',
                    fit(lambda s: scaled(1 / s - 0.75), 0, mpf(4) / 7, 0.25, 2 * ROUNDING))


def gamma_and_error():
    yield table('GAMMA_EVEN', 'The even part of 1/Γ(1 + μ) is 1 + μ²·p(μ²), for |μ| ≤ ½.',
                fit(of_root(lambda m: ((rgamma(1 + m) + rgamma(1 - m)) / 2 - 1) / m**2), 0, 0.25))
    yield table('GAMMA_ODD', 'The odd part of 1/Γ(1 + μ) is μ·p(μ²), for |μ| ≤ ½.',
                fit(of_root(lambda m: (rgamma(1 + m) - rgamma(1 - m)) / (2 * m)), 0, 0.25))
    yield table('STIRLING', 'ln Γ(x) = (x − ½) ln x − x + ½ ln 2π + p(1/x²)/x, for x ≥ 23.',
                fit(of_root(lambda u: (loggamma(1 / u) + (1 / u - HALF) * log(u) + 1 / u - log(2 * pi) / 2) / u),
                    0, mpf(23) ** -2))
    yield table('ERF', 'erf x = x + x·p(x²), for |x| ≤ 1.', fit(of_root(lambda x: erf(x) / x - 1), 0, 1))

    def flattened(t):
        x = 4 * (1 + t) / (1 - t)
        return (x + HALF) * exp(x * x) * erfc(x)
    yield table('ERFCX', '(x + ½) erfcx x = p((x − 4)/(x + 4)), for x ≥ ½.', fit(flattened, mpf(-7) / 9, 1))


def write(folder, *groups):
    header = '// Generated by scripts/make-coefficients.py. A table lists the coefficients of p, lowest power first.\n'
    path = Path(__file__).parent.parent / 'assembly' / folder / 'coefficients.ts'
    path.write_text('\n'.join([header] + [entry for group in groups for entry in group]), encoding='utf8')


write('elementary', elementary())
write('special', cylinder(), modified(), gamma_and_error())

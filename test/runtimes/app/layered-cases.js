// The rows of the layered priors.
const jitter = (index) => ((index * index * 37) % 101) / 500 - 0.1;
const steps = Array.from({ length: 48 }, (_, index) => (index < 20 ? index / 40 : 2) + jitter(index));

export const layeredCases = {
  layeredGaussian({ wellposed: { layeredGaussian, sampleLayeredPrior } }) {
    const model = (x) => x.map((own) => own + (own * own * own) / 10);
    const image = { data: steps, shape: [6, 8] };
    return [
      layeredGaussian({ data: steps }, { layers: 2 }),
      layeredGaussian({ data: steps, noise: 0.06 }, { method: 'pcn', modes: 15, draws: 100 }),
      layeredGaussian(
        { data: steps, noise: 0.06, model, start: steps },
        { method: 'pcn', modes: 15, draws: 50 },
      ),
      layeredGaussian(image, { modes: 3 }),
      layeredGaussian(image, { probes: 8 }),
      sampleLayeredPrior({ shape: [9, 7] }),
    ];
  },
};

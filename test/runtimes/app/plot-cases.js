// The rows of the plots: the same SVG text and PNG bytes in every runtime.
const steps = Array.from({ length: 24 }, (_, index) => index + 1);
const saddle = steps.map((row) => steps.map((column) => (row - 11) * (column - 14)));

export const plotCases = {
  plots({ plot }) {
    const y = steps.map((step) => 1 / (step * step * step));
    const figure = plot.plotPanels([
      plot.plotCurves({ x: steps, y, std: 1e-4, role: 'estimate' }, { title: 'Wärme < 5 µm', yScale: 'log' }),
      plot.plotImage(saddle, { contours: 6 }),
      plot.plotImage([y, steps], { colorMap: 'cividis', colorScale: 'log' }),
    ]);
    return [plot.toSvg(figure), plot.toPng(figure, { scale: 0.5 })];
  },
  plotResult({ wellposed: { ellipse, solveBiharmonic }, plot }) {
    const problem = { domain: ellipse({ semiAxes: [3, 1] }), load: 1 };
    return plot.toSvg(plot.plotResult('solveBiharmonic', problem, solveBiharmonic(problem)));
  },
};

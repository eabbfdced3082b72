"use strict";

Explorer.define("mixture-and-sum", "Explorer: a mixture beside a weighted sum", (board) => {
  const DRAWS = 8000;
  const normal = (x, mean, variance) =>
    Math.exp(-((x - mean) ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);

  let first, second, coins;
  const resample = () => {
    [first, second] = [Explorer.normals(DRAWS), Explorer.normals(DRAWS)];
    coins = Explorer.uniforms(DRAWS);
  };
  resample();
  const weight = board.slider("weight", "Weight w of N(0, 1)", 0, 1, 0.01, 0.7);
  const shift = board.slider("shift", "Mean of the other", 0, 6, 0.1, 4);
  board.button("again", "New sample", resample);
  const left = board.chart(
    "A histogram of the mixture, which picks one of the two normals",
    { theory: "exact density", sample: "mixture: pick one" },
  );
  const right = board.chart(
    "A histogram of the weighted sum of the two normals",
    { theory: "exact density", sample: "weighted sum: add both" },
  );

  function show(chart, draws, density) {
    chart.axes(
      { range: [-4, 10], ticks: [-4, 0, 4, 8], label: "x" },
      { range: [0, 0.65], ticks: [0, 0.3, 0.6], label: "density" },
    );
    chart.histogram(draws, 56);
    chart.curve(density, "theory");
  }

  board.start(() => {
    const w = +weight.value, m = +shift.value, mean = (1 - w) * m;
    const mixture = coins.map((u, i) => (u <= w ? first[i] : m + second[i]));
    const sum = first.map((z, i) => w * z + (1 - w) * (m + second[i]));
    const sumVariance = w ** 2 + (1 - w) ** 2;
    show(left, mixture, (x) => w * normal(x, 0, 1) + (1 - w) * normal(x, m, 1));
    show(right, sum, (x) => normal(x, mean, sumVariance));
    const { beside, covariance } = Explorer;
    return {
      "Mixture mean": beside(Explorer.mean(mixture), mean),
      "Mixture variance": beside(covariance(mixture, mixture), 1 + w * (1 - w) * m ** 2),
      "Sum mean": beside(Explorer.mean(sum), mean),
      "Sum variance": beside(covariance(sum, sum), sumVariance),
    };
  });
});

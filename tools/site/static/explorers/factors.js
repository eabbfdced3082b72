"use strict";

Explorer.define("factors", "Explorer: three factors of one covariance matrix", (board) => {
  const POINTS = 1200;
  // Each Q has Q'Q = [[1, r], [r, 1]], whose eigenvalues are 1 + r and 1 - r.
  const roots = (r) => [Math.sqrt(1 + r), Math.sqrt(1 - r)];
  const factors = {
    cholesky: { title: "Cholesky", matrix: (r) => [[1, r], [0, Math.sqrt(1 - r * r)]] },
    symmetric: {
      title: "symmetric root (eigen or SVD)",
      matrix: (r) => {
        const [a, b] = roots(r);
        return [[(a + b) / 2, (a - b) / 2], [(a - b) / 2, (a + b) / 2]];
      },
    },
    axes: {
      title: "principal axes",
      matrix: (r) => {
        const [a, b] = roots(r).map((root) => root / Math.SQRT2);
        return [[a, a], [-b, b]];
      },
    },
  };
  // This circle holds 95% of a standard normal cloud.
  const radius = Math.sqrt(-2 * Math.log(0.05));
  const circle = Array.from({ length: 101 }, (_, i) => (2 * Math.PI * i) / 100)
    .map((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);

  let cloud;
  const resample = () => {
    const second = Explorer.normals(POINTS);
    cloud = Explorer.normals(POINTS).map((z, i) => [z, second[i]]);
  };
  resample();
  const which = board.choice("factor", "Factor Q", factors);
  const slider = board.slider("correlation", "Correlation", -1, 1, 0.01, 0.8);
  board.button("again", "New sample", resample);
  const legend = { sample: "first quadrant of Z", muted: "the rest", theory: "95% contour" };
  const left = board.chart("A round cloud of standard normal points Z", legend);
  const right = board.chart("The same points multiplied by the factor Q", legend);

  function show(chart, letter, map) {
    const marked = ([a, b]) => a > 0 && b > 0;
    chart.axes(
      { range: [-4.6, 4.6], ticks: [-3, 0, 3], label: `${letter}₁` },
      { range: [-3.6, 3.6], ticks: [-3, 0, 3], label: `${letter}₂` },
    );
    chart.dots(cloud.filter((z) => !marked(z)).map(map), "muted");
    chart.dots(cloud.filter(marked).map(map), "sample", 3.2);
    chart.line(circle.map(map), "theory");
  }

  board.start(() => {
    const r = +slider.value, q = factors[which.value].matrix(r);
    const timesQ = ([a, b]) => [a * q[0][0] + b * q[1][0], a * q[0][1] + b * q[1][1]];
    show(left, "z", (z) => z);
    show(right, "x", timesQ);
    const [x, y] = [0, 1].map((j) => cloud.map((z) => timesQ(z)[j]));
    const { beside, covariance } = Explorer;
    const row = (i) => q[i].map((entry) => entry.toFixed(3)).join(", ");
    return {
      "First row of Q": row(0),
      "Second row of Q": row(1),
      Correlation: beside(covariance(x, y) / Math.sqrt(covariance(x, x) * covariance(y, y)), r),
    };
  });
});

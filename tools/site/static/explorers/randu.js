"use strict";

Explorer.define("randu", "Explorer: RANDU's planes", (board) => {
  const TRIPLES = 4000, NORMAL = [9, -6, 1];
  // Every product is below 2^53, so this arithmetic is exact.
  function triples(a, m) {
    let state = 1;
    const next = () => (state = (a * state) % m) / m;
    return Array.from({ length: TRIPLES }, () => [next(), next(), next()]);
  }
  const generators = {
    randu: { title: "RANDU", points: triples(65539, 2 ** 31) },
    minstd: { title: "MINSTD", points: triples(16807, 2 ** 31 - 1) },
  };
  const edges = [0, 1].flatMap((a) => [0, 1].flatMap((b) => [
    [[0, a, b], [1, a, b]], [[a, 0, b], [a, 1, b]], [[a, b, 0], [a, b, 1]],
  ]));
  const dot = (p, q) => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];

  const which = board.choice("generator", "Generator", generators);
  const slider = board.slider("angle", "Turn (degrees)", 0, 180, 0.1, 20);
  board.button("reveal", "Look along the planes", () => {
    slider.value = (Math.atan2(9, 6) * 180) / Math.PI;
  });
  const chart = board.chart(
    "Triples of successive uniforms in the unit cube, seen from the side",
    { sample: "triples of successive uniforms", muted: "edges of the cube" },
  );
  chart.drags(slider, "x");

  board.start(() => {
    const { points } = generators[which.value], angle = (slider.value * Math.PI) / 180;
    const sight = [Math.cos(angle), Math.sin(angle), 0];
    const project = ([u, v, w]) => [(v - 0.5) * sight[0] - (u - 0.5) * sight[1], w];
    chart.axes(
      { range: [-0.75, 0.75], ticks: [-0.5, 0, 0.5], label: "across the line of sight" },
      { range: [-0.05, 1.05], ticks: [0, 0.5, 1], label: "third uniform" },
    );
    for (const edge of edges) chart.line(edge.map(project), "muted thin");
    chart.dots(points.map(project), "sample", 1.6);
    const tilt = Math.asin(Math.abs(dot(sight, NORMAL)) / Math.hypot(...NORMAL));
    return {
      "Degrees off RANDU's planes": ((tilt * 180) / Math.PI).toFixed(1),
      Triples: TRIPLES,
      "Different values of 9u − 6v + w": new Set(points.map((p) => dot(p, NORMAL))).size,
    };
  });
});

// Dresses the lines that folium has made: a casing, arrows, and a lane for each car.
(() => {
  const STYLES = {
    ride: { weight: 4.5, opacity: 1, arrows: true },
    empty: { weight: 3, opacity: 0.4 },
    walk: { weight: 3, opacity: 1, dashes: [5, 4] },
    added: { weight: 2.5, opacity: 1 }, // an empty drive, which would be lost in its glow
    later: { weight: 2, opacity: 0.45 },
    alone: { weight: 3, opacity: 0.4 },
    loop: { weight: 3.5, opacity: 1, arrows: true },
    awkward: { weight: 3.5, opacity: 1, arrows: true, dashes: [6, 5] },
  };
  // For a whole day of many runs, which then reads as a network rather than as routes.
  const OVERVIEW = {
    ride: { weight: 2.5, opacity: 0.8 },
    empty: { weight: 1.5, opacity: 0.25 },
    walk: { weight: 1.5, opacity: 0.8, dashes: [3, 3] },
  };
  const ARROW_GAP_PX = 64;
  const LANES_PX = [0, 4, -4, 8, -8, 2, -2, 6, -6]; // so that cars on one street all show

  function shifted(points, offset) {
    const normal = (from, to) => {
      const length = from.distanceTo(to) || 1;
      return L.point((from.y - to.y) / length, (to.x - from.x) / length);
    };
    return points.map((point, i) => {
      const sum = normal(points[i - 1] ?? point, point).add(normal(point, points[i + 1] ?? point));
      return point.add(sum.multiplyBy(offset / Math.max(Math.hypot(sum.x, sum.y), 1)));
    });
  }

  function drawArrows(pen, points) {
    pen.beginPath();
    for (let i = 1, due = ARROW_GAP_PX / 2; i < points.length; i++) {
      const [from, length] = [points[i - 1], points[i - 1].distanceTo(points[i])];
      const along = points[i].subtract(from).divideBy(length || 1);
      for (; due < length; due += ARROW_GAP_PX) {
        const { x, y } = from.add(along.multiplyBy(due));
        pen.moveTo(x + 6 * along.x, y + 6 * along.y);
        pen.lineTo(x - 4 * along.x + 5.5 * along.y, y - 4 * along.y - 5.5 * along.x);
        pen.lineTo(x - 4 * along.x - 5.5 * along.y, y - 4 * along.y + 5.5 * along.x);
        pen.closePath();
      }
      due -= length;
    }
    pen.lineWidth = 2;
    pen.stroke();
    pen.fill();
  }

  // Takes the place of the canvas renderer's own drawing for one line.
  function draw(line, view) {
    if (!line._renderer._drawing) return;
    const { properties } = line.feature;
    if (!view.focus || properties.kind === "loop" || view.focus.has(properties.run)) Drt.stroke(line._renderer._ctx, line._parts, properties, view);
  }

  // Draws a line whose `parts` are lists of layer points.
  Drt.stroke = (pen, parts, { kind, car, colour, kerb, lane = car }, view) => {
    const { weight, opacity, arrows, dashes } = (view.isOverview() && OVERVIEW[kind]) || STYLES[kind];
    const faded = view.highlighted !== null && view.highlighted !== car;
    const spread = Math.min(Math.max((view.map.getZoom() - 12) / 4, 0.2), 1);
    const offset = kind !== "walk" && kind !== "alone" ? LANES_PX[lane % LANES_PX.length] * spread : 0;
    const casing = Drt.dark ? "#14171c" : "#ffffff";
    pen.save();
    Object.assign(pen, { lineJoin: "round", lineCap: dashes ? "butt" : "round", fillStyle: colour });
    pen.globalAlpha = opacity * (faded ? 0.15 : view.stale ? 0.45 : 1);
    for (const points of parts.map((part) => shifted(part, offset))) {
      pen.beginPath();
      points.forEach(({ x, y }) => pen.lineTo(x, y));
      Object.assign(pen, { strokeStyle: casing, lineWidth: weight + 2.5 });
      if (opacity === 1) pen.stroke();
      Object.assign(pen, { strokeStyle: colour, lineWidth: weight });
      pen.setLineDash(dashes ?? []);
      pen.stroke();
      pen.setLineDash([]);
      pen.strokeStyle = casing;
      if (arrows) drawArrows(pen, points);
    }
    if (kerb) {
      const { x, y } = view.map.latLngToLayerPoint(kerb);
      pen.beginPath();
      pen.arc(x, y, 6, 0, 2 * Math.PI);
      Object.assign(pen, { strokeStyle: casing, lineWidth: 2 }).fill();
      pen.stroke();
    }
    pen.restore();
  };

  // Returns the lines of `group`, ready to be drawn for `view`.
  Drt.dressLines = (group, view) => {
    const lines = group.getLayers().flatMap((layer) => layer.getLayers());
    for (const line of lines) {
      Object.assign(line.options, { interactive: false, weight: 32 }); // the room to redraw
      line._updatePath = () => draw(line, view);
    }
    return lines;
  };
})();

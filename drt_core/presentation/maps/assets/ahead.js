// Draws the lines of one moment of a dispatched day. They change with every frame, so they have a canvas of their own.
Drt.Ahead = class {
  static GROWTH = 0.4; // the share of a booking's pulse in which a new line grows to its full length
  static GLOW = "#ffd21f";

  constructor(view) {
    Object.assign(this, { view, lines: [] });
    this.canvas = Drt.element("canvas", "drt-ahead leaflet-zoom-hide", null, view.map.getPane("overlayPane"));
    this.canvas.hidden = true;
    view.map.on("move zoomend resize", () => this.draw());
  }

  // A line has `points`, a `layer`, and what `Drt.stroke` needs. One that a booking has just added or
  // `dropped` also has that booking's age, counted in pulses.
  show(lines) {
    this.lines = lines.sort((a, b) => a.layer - b.layer);
    this.draw();
  }

  draw() {
    const { canvas, view, lines } = this;
    canvas.hidden = !lines.length || !view.focus; // without a focus, the whole day is on show
    if (canvas.hidden) return;
    const [size, corner] = [view.map.getSize(), view.map.containerPointToLayerPoint([0, 0])];
    const [width, height] = [size.x, size.y].map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    L.DomUtil.setPosition(canvas, corner);
    const pen = canvas.getContext("2d");
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, -corner.x * devicePixelRatio, -corner.y * devicePixelRatio);
    pen.clearRect(corner.x, corner.y, size.x, size.y);
    const shapes = lines.map((line) => [line, this.pixelsOf(line)]);
    for (const [line, points] of shapes) if (line.age !== undefined) this.mark(pen, line, points);
    for (const [line, points] of shapes) if (!line.dropped) Drt.stroke(pen, [points], line, view);
  }

  pixelsOf({ points, age, dropped }) {
    const share = dropped || age === undefined ? 1 : age / Drt.Ahead.GROWTH;
    const grown = share < 1 ? points.slice(0, Math.ceil(share * points.length)) : points;
    return L.LineUtil.simplify(grown.map((point) => this.view.map.latLngToLayerPoint(point)), 1);
  }

  // A glow under what is new, and dots where the route went before.
  mark(pen, { age, dropped, colour }, points) {
    pen.save();
    pen.globalAlpha = 0.8 * Math.min(1, (Drt.Knowledge.CHANGE_PULSES - age) / 2);
    Object.assign(pen, { lineJoin: "round", lineCap: "round", strokeStyle: dropped ? colour : Drt.Ahead.GLOW, lineWidth: dropped ? 4 : 15 });
    pen.setLineDash(dropped ? [0.1, 8] : []);
    pen.beginPath();
    points.forEach(({ x, y }) => pen.lineTo(x, y));
    pen.stroke();
    pen.restore();
  }
};

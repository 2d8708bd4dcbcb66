// The offline base map: paints the features of roads/base_map.py onto canvas tiles.
(() => {
  const THEMES = {
    light: {
      land: "#f5f3ef", built: "#edebe6", green: "#e2ecd8", wood: "#d5e4cb", water: "#bcd8ea",
      building: "#dedad2", casing: "#d2cec5", road: "#ffffff", main: "#fdf4d7", motorway: "#f7dfb9",
      path: "#c4bdb0", rail: "#9aa0a8", label: "#666c75", town: "#444b55",
    },
    dark: {
      land: "#1c2027", built: "#21262e", green: "#1f2b27", wood: "#1d2e25", water: "#1c3447",
      building: "#2d333d", casing: "#181b21", road: "#3b424e", main: "#525663", motorway: "#635c52",
      path: "#454c57", rail: "#6b7380", label: "#a2aab6", town: "#c9cfd8",
    },
  };
  const AREAS = [["built", 0], ["green", 11], ["wood", 0], ["water", 0], ["building", 15]];
  // kind, first zoom, colour, width in pixels at zoom 16
  const ROADS = [
    ["lane", 15, "road", 2.5], ["street", 13, "road", 5], ["through", 11, "road", 6.5],
    ["main", 0, "main", 8], ["motorway", 0, "motorway", 8.5],
  ];
  const NAMES = [["town", 9], ["village", 12], ["main", 14], ["through", 15], ["river", 14], ["street", 15]];
  const TILE = 256;
  const MARGIN = 12;

  // To Web Mercator, with the world as a unit square.
  function decode([kind, name, ...encoded]) {
    const box = [1, 1, 0, 0];
    const rings = encoded.map((steps) => {
      const ring = new Float64Array(steps.length);
      for (let i = 0, lat = 0, lon = 0; i < steps.length; i += 2) {
        lat += steps[i];
        lon += steps[i + 1];
        const x = (ring[i] = lon / 360e6 + 0.5);
        const y = (ring[i + 1] = 0.5 - Math.atanh(Math.sin((lat * Math.PI) / 180e6)) / (2 * Math.PI));
        box[0] = Math.min(box[0], x); box[1] = Math.min(box[1], y);
        box[2] = Math.max(box[2], x); box[3] = Math.max(box[3], y);
      }
      return ring;
    });
    return { kind, name, rings, box };
  }

  // The longest nearly straight stretch of a line, as [x0, y0, x1, y1].
  function straightest(ring) {
    let best = [ring[0], ring[1], ring[0], ring[1]];
    let longest = 0;
    for (let start = 0; start < ring.length - 2; start += 2) {
      for (let end = start + 2, along = 0; end < ring.length; end += 2) {
        along += Math.hypot(ring[end] - ring[end - 2], ring[end + 1] - ring[end - 1]);
        const chord = Math.hypot(ring[end] - ring[start], ring[end + 1] - ring[start + 1]);
        if (chord < along * 0.992) break;
        if (chord > longest) [longest, best] = [chord, [ring[start], ring[start + 1], ring[end], ring[end + 1]]];
      }
    }
    return best;
  }

  // Names are placed once for each zoom, so that neighbouring tiles agree on them.
  function placeNames(byKind, zoom) {
    const scale = TILE * 2 ** zoom;
    const taken = new Set();
    const placed = [];
    for (const [kind, firstZoom] of NAMES) {
      const isPlace = kind === "town" || kind === "village";
      for (const feature of zoom >= firstZoom && !(isPlace && zoom > 16) ? byKind[kind] ?? [] : []) {
        if (!feature.name) continue;
        const [x0, y0, x1, y1] = (feature.stretch ??= straightest(feature.rings[0])).map((v) => v * scale);
        const width = feature.name.length * (isPlace ? 8 : 5.6);
        if (!isPlace && Math.hypot(x1 - x0, y1 - y0) < width) continue;
        const [x, y, angle] = [(x0 + x1) / 2, (y0 + y1) / 2, Math.atan((y1 - y0) / (x1 - x0)) || 0];
        const cells = [`${feature.name} ${Math.round(x / 400)} ${Math.round(y / 400)}`];
        for (let d = -width / 2 - 8; d <= width / 2 + 8; d += 8) {
          cells.push(`${Math.round((x + d * Math.cos(angle)) / 22)} ${Math.round((y + d * Math.sin(angle)) / 22)}`);
        }
        if (cells.some((cell) => taken.has(cell))) continue;
        cells.forEach((cell) => taken.add(cell));
        placed.push({ text: feature.name, x, y, angle, width, isPlace });
      }
    }
    return placed;
  }

  Drt.BaseMap = L.GridLayer.extend({
    initialize(data) {
      L.GridLayer.prototype.initialize.call(this, { maxZoom: 19, zIndex: 0, keepBuffer: 4 });
      this.byKind = {};
      this.names = {};
      for (const feature of data.features) (this.byKind[feature[0]] ??= []).push(decode(feature));
    },

    createTile({ x, y, z }) {
      const canvas = document.createElement("canvas");
      const sharpness = Math.max(window.devicePixelRatio, 1.5); // tiles stretch between whole zooms
      canvas.width = canvas.height = Math.round(TILE * sharpness);
      const pen = canvas.getContext("2d");
      pen.scale(canvas.width / TILE, canvas.width / TILE);
      pen.lineJoin = pen.lineCap = "round";
      const tile = { pen, zoom: z, left: x * TILE, top: y * TILE, scale: TILE * 2 ** z };
      const colours = THEMES[Drt.dark ? "dark" : "light"];
      pen.fillStyle = colours.land;
      pen.fillRect(0, 0, TILE, TILE);
      this.paintAreas(tile, colours);
      this.paintLines(tile, colours);
      this.paintNames(tile, colours);
      return canvas;
    },

    *pathsOf(kind, { left, top, scale }) {
      const [x0, y0] = [(left - MARGIN) / scale, (top - MARGIN) / scale];
      const [x1, y1] = [(left + TILE + MARGIN) / scale, (top + TILE + MARGIN) / scale];
      for (const { rings, box } of this.byKind[kind] ?? []) {
        if (box[0] > x1 || box[2] < x0 || box[1] > y1 || box[3] < y0) continue;
        const path = new Path2D();
        for (const ring of rings) {
          for (let i = 0; i < ring.length; i += 2) {
            path[i ? "lineTo" : "moveTo"](ring[i] * scale - left, ring[i + 1] * scale - top);
          }
        }
        yield path;
      }
    },

    paintAreas(tile, colours) {
      for (const [kind, firstZoom] of AREAS) {
        tile.pen.fillStyle = colours[kind];
        if (tile.zoom >= firstZoom) for (const path of this.pathsOf(kind, tile)) tile.pen.fill(path, "evenodd");
      }
    },

    paintLines(tile, colours) {
      const { pen, zoom } = tile;
      const grown = 1.55 ** (zoom - 16);
      const stroke = (kind, colour, width, dashes = []) => {
        const all = new Path2D();
        for (const path of this.pathsOf(kind, tile)) all.addPath(path);
        Object.assign(pen, { strokeStyle: colour, lineWidth: width });
        pen.setLineDash(dashes);
        pen.stroke(all);
      };
      stroke("river", colours.water, Math.max(5 * grown, 1.2));
      if (zoom >= 14) stroke("stream", colours.water, Math.max(1.8 * grown, 0.8));
      if (zoom >= 15) stroke("path", colours.path, zoom > 16 ? 1.2 : 0.8, [2, 3]);
      const roads = ROADS.filter(([, firstZoom]) => zoom >= firstZoom);
      for (const [kind, , , width] of roads) stroke(kind, colours.casing, width * grown + 1.4);
      for (const [kind, , colour, width] of roads) stroke(kind, colours[colour], width * grown);
      stroke("rail", colours.rail, zoom >= 14 ? 2.4 : 1.2);
      if (zoom >= 14) stroke("rail", colours.land, 1, [6, 8]);
      pen.setLineDash([]);
    },

    paintNames({ pen, zoom, left, top }, colours) {
      Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineWidth: 3, strokeStyle: colours.land });
      for (const { text, x, y, angle, width, isPlace } of (this.names[zoom] ??= placeNames(this.byKind, zoom))) {
        if (Math.max(Math.abs(x - left - TILE / 2), Math.abs(y - top - TILE / 2)) > TILE / 2 + width) continue;
        pen.save();
        pen.translate(x - left, y - top);
        pen.rotate(angle);
        pen.font = `${isPlace ? "600 14px" : "10.5px"} "Segoe UI", Helvetica, Arial, sans-serif`;
        pen.fillStyle = isPlace ? colours.town : colours.label;
        pen.strokeText(text, 0, 0);
        pen.fillText(text, 0, 0);
        pen.restore();
      }
    },
  });
})();

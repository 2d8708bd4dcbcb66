// Coloured areas under the markers, with their key. See maps/shading.py.
Drt.Shading = class {
  constructor({ map }) {
    this.layer = L.layerGroup().addTo(map);
    this.key = Drt.panel(map, "drt-key");
  }

  update({ areas = [], key = [] }) {
    const shown = JSON.stringify([areas, key]);
    if (shown === this.shown) return;
    this.shown = shown;
    this.layer.clearLayers();
    for (const { rings, colour, opacity, outline, text } of areas) {
      const style = { color: colour, stroke: outline, weight: 2, fillOpacity: opacity, interactive: Boolean(text) };
      const area = L.polygon(rings, style).addTo(this.layer);
      if (text) area.bindTooltip(() => Drt.element("span", "", text), { sticky: true });
    }
    this.key.hidden = !key.length;
    this.key.replaceChildren();
    for (const { words, colour, opacity } of key) {
      const row = Drt.element("div", "", null, this.key);
      Object.assign(Drt.element("i", "", null, row).style, { background: colour, opacity });
      Drt.element("span", "", words, row);
    }
  }
};

// The homes of a study's riders as dots: faint where carried, and strong where left out.
Drt.Homes = class {
  static CARRIED = { radius: 2, stroke: false, fillOpacity: 0.35, interactive: false };
  static LEFT_OUT = { radius: 3.2, color: "#fff", weight: 0.6, fillOpacity: 0.9 };
  static STRAYS = 0.003; // the share at each edge that the first view may miss

  constructor(view) {
    Object.assign(this, { view, layer: L.layerGroup().addTo(view.map) });
  }

  static boundsOf(homes) {
    const points = homes.flatMap((group) => group.points);
    const strays = Math.floor(points.length * Drt.Homes.STRAYS);
    const [lats, lons] = [0, 1].map((axis) => points.map((point) => point[axis]).sort((a, b) => a - b));
    return [strays, -1 - strays].map((index) => [lats.at(index), lons.at(index)]);
  }

  update({ homes }) {
    const shown = JSON.stringify(homes);
    if (shown === this.shown) return;
    this.shown = shown;
    this.layer.clearLayers();
    const { tip } = this.view;
    for (const { points, colour, carried, text } of homes) {
      const style = { ...Drt.Homes[carried ? "CARRIED" : "LEFT_OUT"], fillColor: colour };
      const dots = points.map((point) => Object.assign(L.circleMarker(point, style), { data: { text } }));
      L.featureGroup(dots).on("mouseover", ({ layer }) => tip.show(layer)).on("mouseout", () => tip.hide()).addTo(this.layer);
    }
  }
};

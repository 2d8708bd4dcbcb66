// The way from each set-down point to its hub. The point shows once it is clear of the hub's marker.
Drt.SetDowns = class {
  static CLEAR_PX = 26;
  static CLOSE_ZOOM = 17.5;

  constructor(view) {
    Object.assign(this, { view, ways: L.layerGroup().addTo(view.map) });
    view.map.on("zoomend", () => this.declutter());
  }

  get markers() {
    return [...this.view.markers.values()].filter(({ data }) => data.kind === "set-down");
  }

  update() {
    this.ways.clearLayers();
    for (const { data } of this.markers) {
      const line = (style) => L.polyline(data.way, { interactive: false, lineCap: "butt", ...style }).addTo(this.ways);
      line({ color: "#fff", weight: 5.5 });
      line({ color: "#1f2933", weight: 3, dashArray: "5 4" });
    }
    this.declutter();
    // The routes join the map after this, and would cover the way.
    requestAnimationFrame(() => this.ways.invoke("bringToFront"));
  }

  declutter() {
    const pixel = (marker) => this.view.map.project(marker.getLatLng());
    for (const marker of this.markers) {
      const gap = pixel(marker).distanceTo(pixel(this.view.markers.get(marker.data.hub)));
      marker.getElement().classList.toggle("under-hub", gap < Drt.SetDowns.CLEAR_PX);
    }
  }

  // Close enough to tell the streets round a hub apart.
  frame(hubId) {
    const { map, markers } = this.view;
    const own = this.markers.find(({ data }) => data.hub === hubId);
    const bounds = L.latLngBounds([markers.get(hubId).getLatLng(), ...(own?.data.way ?? [])]);
    this.view.movedByHand = true;
    if (own) map.fitBounds(bounds, { padding: [110, 110], maxZoom: Drt.SetDowns.CLOSE_ZOOM, animate: false });
    else map.setView(bounds.getCenter(), 15, { animate: false });
  }
};

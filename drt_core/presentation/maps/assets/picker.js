// Draw a zone corner by corner, or pick one spot. Clicks work the same with a mouse and a finger.
Drt.Picker = class {
  static CLOSES_PX = 12; // a click this near the first or the last corner ends the zone

  constructor(view) {
    const { map } = view;
    Object.assign(this, { view, corners: null, panel: Drt.panel(map, "drt-tools") });
    this.sketch = L.polygon([], { color: "#d55e00", weight: 2, dashArray: "5 5", fillOpacity: 0.08, interactive: false });
    this.button = Drt.button(this.panel, { icon: "zone", text: "Draw a zone" }, () => (this.corners ? this.finish() : this.draw([])));
    map.on("mousemove", ({ latlng }) => this.corners?.length && this.sketch.setLatLngs([...this.corners, latlng]));
    map.on("click", ({ latlng }) => this.click(latlng));
    // A zone that looks finished must not be lost to a click on the page around the map.
    document.documentElement.addEventListener("mouseleave", () => this.corners?.length > 2 && this.finish());
    document.addEventListener("keydown", ({ key }) => key === "Escape" && this.draw(null));
  }

  click(latlng) {
    const { corners, view } = this;
    if (this.picks === "spot") return view.channel.send({ type: "spot", lat: latlng.lat, lon: latlng.wrap().lng });
    if (!corners) return;
    const pixel = (corner) => view.map.latLngToContainerPoint(corner);
    const isAt = (corner) => corner && pixel(corner).distanceTo(pixel(latlng)) < Drt.Picker.CLOSES_PX;
    if (!isAt(corners[0]) && !isAt(corners.at(-1))) this.draw([...corners, latlng]);
    else if (corners.length > 2) this.finish();
  }

  finish() {
    const corners = this.corners.map((corner) => [corner.lat, corner.wrap().lng]);
    if (corners.length > 2) this.view.channel.send({ type: "zone", corners });
    this.draw(null);
  }

  draw(corners) {
    const { map } = this.view;
    this.corners = corners;
    const prompt = corners && (corners.length > 2 ? "Done, or click more corners" : "Click its corners");
    this.button.ariaLabel = this.button.lastChild.textContent = prompt ?? "Draw a zone";
    this.button.setAttribute("aria-pressed", Boolean(corners));
    map.getContainer().classList.toggle("placing", Boolean(corners) || this.picks === "spot");
    if (corners) {
      map.doubleClickZoom.disable();
      this.sketch.setLatLngs(corners).addTo(map);
    } else {
      this.sketch.remove();
      setTimeout(() => this.corners || map.doubleClickZoom.enable(), 500); // after the click that ended it
    }
  }

  update({ picks }) {
    this.picks = picks;
    this.panel.hidden = picks !== "zone";
    if (!this.corners || picks !== "zone") this.draw(null);
  }
};

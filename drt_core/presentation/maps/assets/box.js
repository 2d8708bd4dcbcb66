// Draw a box with two clicks, which works the same with a mouse and with a finger.
Drt.BoxPicker = class {
  constructor(view) {
    const { map } = view;
    this.shape = L.rectangle([[0, 0], [0, 0]], { color: "#0072b2", weight: 2, fillOpacity: 0.08, interactive: false });
    this.map = map;
    this.button = Drt.button(Drt.panel(map, "drt-tools"), { icon: "fit", text: "Draw a box" }, () => {
      this.step(this.drawing ? null : "Click one corner");
    });
    map.on("mousemove", ({ latlng }) => this.corner && this.shape.setBounds([this.corner, latlng]).addTo(map));
    map.on("click", ({ latlng }) => {
      if (!this.drawing || this.corner?.equals(latlng)) return;
      if (!this.corner) return this.step("Click the opposite corner", latlng);
      const box = map.wrapLatLngBounds(L.latLngBounds(this.corner, latlng));
      this.shape.setBounds(box).addTo(map);
      this.step(null);
      view.channel.send({ type: "box", south: box.getSouth(), west: box.getWest(), north: box.getNorth(), east: box.getEast() });
    });
  }

  step(prompt, corner = null) {
    Object.assign(this, { drawing: Boolean(prompt), corner });
    this.button.ariaLabel = this.button.lastChild.textContent = prompt ?? "Draw a box";
    this.button.setAttribute("aria-pressed", this.drawing);
    this.map.getContainer().classList.toggle("placing", this.drawing);
  }

  update({ box }) {
    if (this.drawing) return;
    if (!box) return this.shape.remove();
    this.shape.setBounds(box).addTo(this.map);
    if (!this.map.getBounds().intersects(box)) this.map.fitBounds(box, { padding: [40, 40] });
  }
};

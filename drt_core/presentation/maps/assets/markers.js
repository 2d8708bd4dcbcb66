// How a place looks on the map, and what it says about itself.
Drt.pin = ({ kind, state, home, used, far, absent, badge, colour }) => {
  const node = Drt.element("div", ["drt-pin", kind, state, home && "home", used && "used", far && "far", absent && "absent"].filter(Boolean).join(" "));
  if (colour) node.style.setProperty("--colour", colour);
  if (kind === "rider" || kind === "listed") Drt.element("span", "", state === "unserved" ? "!" : absent ? "×" : badge, node);
  else if (kind !== "bus-stop") node.append(Drt.icon(kind));
  return node;
};

// A marker's story, or a car's with its run sheet.
Drt.describe = ({ title, text, sheet, titles }, node) => {
  Drt.element("strong", "", title, node);
  Drt.element("p", "", text, node);
  const table = sheet && Drt.element("table", "", null, node);
  sheet?.forEach(([time, place, action, run], index) => {
    if (titles[run] && run !== sheet[index - 1]?.[3]) Drt.element("th", "", titles[run], table.insertRow()).colSpan = 2;
    const row = table.insertRow();
    row.insertCell().textContent = time;
    Drt.element("small", "", place, Object.assign(row.insertCell(), { textContent: action }));
  });
};

// Leaflet's own tooltips run over the map's edge and under its controls. This one does neither.
Drt.Tip = class {
  static GAP_PX = 16;
  static MARGIN_PX = 6;

  constructor(map) {
    Object.assign(this, { map, node: Drt.panel(map, "drt-tip") });
    this.node.setAttribute("role", "tooltip");
    this.hide();
    map.on("movestart", () => this.hide());
  }

  serve(marker) {
    marker.on("mouseover", () => marker.held || this.show(marker)).on("mouseout", () => this.hide());
    marker.getElement().addEventListener("focus", ({ target }) => target.matches(":focus-visible") && this.show(marker));
    marker.getElement().addEventListener("blur", () => this.hide());
  }

  show(marker) {
    const { node, map } = this;
    node.replaceChildren();
    Drt.describe(marker.data, node);
    node.hidden = false;
    Drt.Tip.place(node, map, marker);
  }

  // Put a panel over a marker, or under it at the top of the map.
  static place(node, map, marker) {
    const { GAP_PX, MARGIN_PX } = Drt.Tip;
    const [at, size] = [map.latLngToContainerPoint(marker.getLatLng()), map.getSize()];
    const within = (start, length, room) => Math.max(Math.min(start, room - length - MARGIN_PX), MARGIN_PX);
    const above = at.y - GAP_PX - node.offsetHeight;
    node.style.left = `${within(at.x - node.offsetWidth / 2, node.offsetWidth, size.x)}px`;
    node.style.top = `${within(above < MARGIN_PX ? at.y + GAP_PX : above, node.offsetHeight, size.y)}px`;
  }

  hide() {
    this.node.hidden = true;
  }
};

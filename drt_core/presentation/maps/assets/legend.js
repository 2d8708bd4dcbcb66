// A chip for each car, and a key to whatever else is on the map.
Drt.Legend = class {
  static KEYS = [
    ["stop", "Stop, in order", { kind: "rider", badge: 1 }],
    ["listed", "Listed stop", { kind: "listed", used: true }],
    ["bus-stop", "Bus stop", { kind: "bus-stop" }],
    ["awkward", "A bus would struggle here"],
    ["walker", "Walks to a stop", { kind: "rider", state: "walker" }],
    ["home", "Going home", { kind: "rider", state: "walker", home: true }],
    ["foot", "Needs no car", { kind: "rider", state: "foot" }],
    ["far", "Long way to a kerb", { kind: "rider", far: true }],
    ["ride", "Drives with riders"],
    ["empty", "Drives empty"],
    ["later", "Planned for later"],
    ["origin", "Car's start", { kind: "origin" }],
    ["van", "Van's depot", { kind: "van" }],
    ["destination", "Car's destination", { kind: "destination" }],
    ["set-down", "Set-down point", { kind: "set-down" }],
    ["unserved", "Left behind", { kind: "rider", state: "unserved" }],
    ["left-out", "Left out", { kind: "rider", state: "left-out" }],
    ["refused", "Refused", { kind: "rider", state: "unserved" }],
    ["absent", "Does not turn up", { kind: "rider", absent: true }],
    ["idle", "Idle car", { kind: "origin", state: "idle" }],
  ];

  constructor(view) {
    Object.assign(this, { view, node: Drt.panel(view.map, "drt-legend") });
  }

  show() {
    const { view, node } = this;
    const [{ cars }, { straight, homes = [] }] = [view, view.state];
    const open = this.open ?? (homes.length > 0 || (innerWidth > 720 && view.options.mode !== "still" && !this.givesWay()));
    node.hidden = !cars.length && !straight && !homes.length && !view.state.steps;
    node.replaceChildren();
    const details = Object.assign(Drt.element("details", "", null, node), { open });
    Drt.element("summary", "", "Legend", details).addEventListener("click", () => (this.open = !details.open));
    const chips = Drt.element("div", "chips", null, details);
    for (const { number, title, colour, state } of cars) {
      const toggle = () => view.highlight(view.highlighted === number ? null : number);
      const chip = Drt.button(chips, { text: title, title: `Follow ${title}` }, toggle);
      Object.assign(chip, { className: state ?? "" }).dataset.car = number;
      if (colour) chip.style.setProperty("--colour", colour);
    }
    this.shown = this.keys();
    for (const [key, text, sample] of this.shown) {
      const row = Drt.element("div", "key", null, details);
      Drt.element("span", key, null, row).append(sample ? Drt.pin(sample) : "");
      row.append(text);
    }
    for (const { words, share, text, colour, carried } of homes) {
      const row = Object.assign(Drt.element("div", "homes", null, details), { title: text });
      Drt.element("i", carried ? "carried" : "", null, row).style.background = colour;
      Drt.element("span", "", words, row);
      Drt.element("b", "", share, row);
    }
    if (straight) Drt.element("p", "", "Lines are straight: this scenario has its own travel times, without paths.", node);
    this.press();
  }

  // Between an open legend and the list of bookings, a laptop would have little room for the town.
  givesWay() {
    return Boolean(this.view.state.dispatch) && innerWidth < 1300 && !this.view.onPaper;
  }

  // The keys to what is on the map.
  keys() {
    const { cars, lines, markers, playback } = this.view;
    const present = new Set(lines.map(({ feature }) => feature.properties.kind));
    if (this.view.state.dispatch && playback?.knowledge.time) present.add("later");
    for (const { data } of markers.values()) {
      if (data.unbooked) continue;
      present.add(data.kind).add(data.refused ? "refused" : data.state);
      for (const flag of ["home", "far", "absent"]) if (data[flag]) present.add(flag);
    }
    return Drt.Legend.KEYS.filter(([key]) => (cars.length || this.view.state.steps) && present.has(key));
  }

  refresh() {
    if (String(this.keys()) !== String(this.shown)) this.show();
  }

  press() {
    for (const chip of this.node.querySelectorAll("[data-car]")) {
      chip.setAttribute("aria-pressed", Number(chip.dataset.car) === this.view.highlighted);
    }
  }
};

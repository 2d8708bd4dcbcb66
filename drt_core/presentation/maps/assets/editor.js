// The tools of the Plan page. A click shows at once; Python's answer then replaces the stand-in.
(() => {
  // Tool, icon, label, help, and whether it is for a service.
  const TOOLS = [
    ["select", "select", "Select", "Click a marker to edit it, or drag it"],
    ["rider", "rider", "Rider", "Click the map to add a rider who goes to the hub"],
    ["home", "home", "Going home", "Click the map to add a rider who comes from the hub", true],
    ["origin", "origin", "Car", "Click the map where a private car starts. It makes one run, on its own way"],
    ["destination", "destination", "Car's destination", "Click the map where the selected car, or the newest, ends"],
    ["van", "van", "Van", "Click the map, a hub or a depot. A van makes many runs, and comes back there", true],
    ["listed", "listed", "Stop", "Click the map to list a stop that riders can walk to", true],
    ["hub", "hub", "Hub", "Click the map to place the main hub"],
    ["further", "hub", "Another hub", "Click the map to add a hub. New riders take the nearest", true],
  ];
  const STAND_INS = { home: { kind: "rider", home: true }, further: { kind: "hub" } };
  const MOVE_SET_DOWN = "Move the set-down point";
  const DOUBLE_CLICK_MS = 450;
  const DOUBLE_CLICK_PX = 6;

  Drt.Editor = class {
    constructor(view) {
      Object.assign(this, { view, standIns: new Map(), buttons: {} });
      const bar = Drt.panel(view.map, "drt-tools");
      for (const [tool, icon, text, title] of TOOLS) {
        this.buttons[tool] = Drt.button(bar, { icon, text, title }, () => this.use(tool));
      }
      const more = { icon: "more", text: "More", title: "Vans, trips home, stops and further hubs" };
      this.more = Drt.button(bar, more, () => this.showTools((this.unfolded = true)));
      Drt.element("hr", "", null, bar);
      this.undo = Drt.button(bar, { icon: "undo", title: "Undo" }, () => this.send({ type: "undo" }));
      this.redo = Drt.button(bar, { icon: "redo", title: "Redo" }, () => this.send({ type: "redo" }));
      this.offer = Drt.panel(view.map, "drt-offer");
      Drt.button(this.offer, { icon: "listed", text: "List the map's bus stops near the riders" }, () => this.send({ type: "bus-stops" }));
      this.hubOffer = Drt.panel(view.map, "drt-offer");
      this.hubButton = Drt.button(this.hubOffer, { icon: "set-down", text: MOVE_SET_DOWN }, () => this.toggleSetDown());
      this.showTools(false);
      this.use("select");
      view.onPick = (marker) => this.onPick(marker);
      view.map.on("click", (event) => this.onClick(event));
      document.addEventListener("keydown", (event) => this.onKey(event));
    }

    showTools(all) {
      for (const [tool, , , , forService] of TOOLS) this.buttons[tool].hidden = Boolean(forService) && !all;
      const hasHub = this.view.state.markers.some(({ kind }) => kind === "hub");
      this.buttons.further.hidden ||= !hasHub;
      const label = all && hasHub ? "Move hub" : "Hub";
      this.buttons.hub.setAttribute("aria-label", (this.buttons.hub.lastChild.textContent = label));
      this.more.hidden = all;
    }

    use(tool) {
      const { map } = this.view;
      this.tool = tool;
      this.offer.hidden = tool !== "listed";
      for (const [name, button] of Object.entries(this.buttons)) button.setAttribute("aria-pressed", name === tool);
      map.getContainer().classList.toggle("placing", tool !== "select");
      map.doubleClickZoom[tool === "select" ? "enable" : "disable"]();
      this.showHubOffer();
    }

    // The set-down tool has no place in the bar. It is offered while a hub is selected.
    showHubOffer() {
      const placing = this.tool === "set-down";
      const onAHub = this.view.markers.get(this.selected)?.data.kind === "hub" && !this.view.state.straight;
      if (placing && !onAHub) return this.use("select");
      this.hubOffer.hidden = !onAHub || this.tool === "listed";
      const label = placing ? "Click the street where cars should stop, or here to cancel" : MOVE_SET_DOWN;
      this.hubButton.setAttribute("aria-label", (this.hubButton.lastChild.textContent = label));
    }

    toggleSetDown() {
      if (this.tool === "set-down") return this.use("select");
      this.view.setDowns.frame(this.selected);
      this.use("set-down");
    }

    send(event) {
      this.view.movedByHand = true; // from now on the view stays where the user sees it
      if (event.type !== "select") this.undo.disabled = false;
      if (event.type === "undo") this.redo.disabled = false;
      return this.view.channel.send(event);
    }

    onClick({ latlng, containerPoint, originalEvent: { timeStamp } }) {
      const last = this.lastClick;
      this.lastClick = { containerPoint, timeStamp };
      const doubled = last && timeStamp - last.timeStamp < DOUBLE_CLICK_MS
        && containerPoint.distanceTo(last.containerPoint) < DOUBLE_CLICK_PX;
      if (doubled) return;
      if (this.tool === "select") return this.select(null);
      const { lat, lng } = latlng.wrap();
      const about = this.tool === "set-down" ? { id: this.selected } : { like: this.view.steps.chosen?.like };
      const { number } = this.send({ type: this.tool, lat, lon: lng, ...about });
      const look = STAND_INS[this.tool] ?? { kind: this.tool };
      this.standIns.set(number, this.view.placePin({ ...look, at: latlng }, { interactive: false }));
      if (this.tool === "set-down") (this.onSetDown = true), this.use("select");
    }

    onPick({ id, hub, kind, at: [lat, lon] }) {
      this.onSetDown = kind === "set-down";
      if (this.tool === "van" && (kind === "hub" || kind === "van")) this.send({ type: "van", at: id });
      // Listed stops lie thick in a village, and must not get in the way of placing its riders.
      else if (kind === "listed" && (this.tool === "rider" || this.tool === "home")) this.send({ type: this.tool, lat, lon, like: this.view.steps.chosen?.like });
      else this.select(hub ?? id);
    }

    onKey(event) {
      const key = event.key.toLowerCase();
      const command = event.ctrlKey || event.metaKey;
      if (command && (key === "z" || key === "y")) this.send({ type: key === "y" || event.shiftKey ? "redo" : "undo" });
      else if ((key === "delete" || key === "backspace") && this.selected) this.send({ type: this.onSetDown ? "reset-set-down" : "delete", id: this.selected });
      else if (key === "escape") this.use("select");
      else return;
      event.preventDefault();
    }

    select(id) {
      if (id === this.selected) return;
      this.mark(id);
      this.send({ type: "select", id });
    }

    mark(id) {
      this.onSetDown &&= this.view.markers.get(id)?.data.kind === "hub";
      this.selected = id;
      for (const [own, marker] of this.view.markers) marker.getElement().classList.toggle("selected", own === id);
      this.showHubOffer();
    }

    adopt(marker) {
      marker.on("dragstart", () => {
        marker.held = Infinity;
        this.view.tip.hide();
      });
      marker.on("dragend", () => {
        const { lat, lng } = marker.getLatLng().wrap();
        const { id, hub } = marker.data;
        this.onSetDown = Boolean(hub); // so that Delete then takes the point, and not its hub
        marker.held = this.send({ type: hub ? "set-down" : "move", id: hub ?? id, lat, lon: lng }).number;
      });
    }

    update({ selected, canUndo, canRedo, service }) {
      this.showTools(this.unfolded ||= service);
      const { waiting } = this.view.channel;
      const answered = (number) => number < (waiting[0]?.number ?? Infinity);
      for (const [number, standIn] of this.standIns) {
        if (answered(number)) this.standIns.delete(number), standIn.remove();
      }
      for (const marker of this.view.markers.values()) {
        if (marker.held && answered(marker.held)) Object.assign(marker, { held: 0 }).setLatLng(marker.data.at);
      }
      this.view.setDowns.declutter();
      if (waiting.some(({ type }) => type !== "hello")) return;
      this.mark(selected);
      this.view.steps.keepInView(this.view.markers.get(selected)?.data);
      this.undo.disabled = !canUndo;
      this.redo.disabled = !canRedo;
    }
  };
})();

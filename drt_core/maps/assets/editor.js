// The tools of the Plan page. A click shows at once; Python's answer then replaces the stand-in.
(() => {
  const TOOLS = [
    ["select", "Select", "Click a marker to edit it, or drag it"],
    ["rider", "Rider", "Click the map to add a rider"],
    ["origin", "Car", "Click the map where a new car starts"],
    ["destination", "Car's destination", "Click the map where the selected car, or the newest, ends"],
    ["hub", "Hub", "Click the map to place the hub"],
  ];
  const DOUBLE_CLICK_MS = 450;
  const DOUBLE_CLICK_PX = 6;

  Drt.Editor = class {
    constructor(view) {
      Object.assign(this, { view, standIns: new Map(), buttons: {} });
      const bar = Drt.panel(view.map, "drt-tools");
      for (const [tool, text, title] of TOOLS) {
        this.buttons[tool] = Drt.button(bar, { icon: tool, text, title }, () => this.use(tool));
      }
      Drt.element("hr", "", null, bar);
      this.undo = Drt.button(bar, { icon: "undo", title: "Undo" }, () => this.send({ type: "undo" }));
      this.redo = Drt.button(bar, { icon: "redo", title: "Redo" }, () => this.send({ type: "redo" }));
      this.use("select");
      view.onPick = ({ id }) => this.select(id);
      view.map.on("click", (event) => this.onClick(event));
      document.addEventListener("keydown", (event) => this.onKey(event));
    }

    use(tool) {
      const { map } = this.view;
      this.tool = tool;
      for (const [name, button] of Object.entries(this.buttons)) button.setAttribute("aria-pressed", name === tool);
      map.getContainer().classList.toggle("placing", tool !== "select");
      map.doubleClickZoom[tool === "select" ? "enable" : "disable"]();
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
      const { number } = this.send({ type: this.tool, lat, lon: lng });
      this.standIns.set(number, this.view.placePin({ kind: this.tool, at: latlng }, { interactive: false }));
    }

    onKey(event) {
      const key = event.key.toLowerCase();
      const command = event.ctrlKey || event.metaKey;
      if (command && (key === "z" || key === "y")) this.send({ type: key === "y" || event.shiftKey ? "redo" : "undo" });
      else if ((key === "delete" || key === "backspace") && this.selected) this.send({ type: "delete", id: this.selected });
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
      this.selected = id;
      for (const [own, marker] of this.view.markers) marker.getElement().classList.toggle("selected", own === id);
    }

    adopt(marker) {
      marker.on("dragstart", () => {
        marker.held = Infinity;
        marker.closeTooltip();
      });
      marker.on("dragend", () => {
        const { lat, lng } = marker.getLatLng().wrap();
        marker.held = this.send({ type: "move", id: marker.data.id, lat, lon: lng }).number;
      });
    }

    update({ selected, canUndo, canRedo }) {
      const { waiting } = this.view.channel;
      const answered = (number) => number < (waiting[0]?.number ?? Infinity);
      for (const [number, standIn] of this.standIns) {
        if (answered(number)) this.standIns.delete(number), standIn.remove();
      }
      for (const marker of this.view.markers.values()) {
        if (marker.held && answered(marker.held)) Object.assign(marker, { held: 0 }).setLatLng(marker.data.at);
      }
      if (waiting.some(({ type }) => type !== "hello")) return;
      this.mark(selected);
      this.undo.disabled = !canUndo;
      this.redo.disabled = !canRedo;
    }
  };
})();

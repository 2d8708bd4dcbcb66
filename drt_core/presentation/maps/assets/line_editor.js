// Edits fixed lines with no tool to choose: a click adds a stop, and a stop is dragged or removed.
Drt.LineEditor = class {
  static HINT = "Click to add a stop. Drag one to move it, or click it to remove it.";
  static NEW_LOOP_HINT = "Click the first stop of the new loop.";

  constructor(view) {
    const { map } = view;
    Object.assign(this, { view, standIns: new Map() });
    this.bar = Drt.panel(map, "drt-tools");
    this.newLoop = Drt.button(this.bar, { icon: "plus", text: "New loop", title: "Start a further loop with the next click" }, () => this.arm(!this.armed));
    this.undo = Drt.button(this.bar, { icon: "undo", title: "Undo" }, () => this.send({ type: "undo" }));
    this.hint = Drt.element("output", "", null, this.bar);
    this.offer = Object.assign(Drt.panel(map, "drt-remove"), { hidden: true });
    this.arm(false);
    const pick = view.onPick.bind(view);
    view.onPick = (data) => (this.editable && data.stop ? this.offerRemoval(data) : pick(data));
    // A click that only closes something adds no stop.
    map.on("preclick", () => (this.closing = !this.offer.hidden || !view.card.hidden));
    map.on("click", (event) => this.onClick(event)).on("movestart", () => (this.offer.hidden = true));
    document.addEventListener("keydown", (event) => this.editable && this.onKey(event));
  }

  arm(armed) {
    this.armed = armed;
    this.newLoop.setAttribute("aria-pressed", armed);
    this.hint.textContent = Drt.LineEditor[armed ? "NEW_LOOP_HINT" : "HINT"];
  }

  send(event) {
    this.view.movedByHand = this.offer.hidden = true;
    return this.view.channel.send(event).number;
  }

  onClick({ latlng, originalEvent }) {
    this.offer.hidden = true;
    if (!this.editable || this.closing || originalEvent.detail > 1) return;
    const { lat, lng } = latlng.wrap();
    const number = this.send({ type: this.armed ? "start-line" : "add-line-stop", lat, lon: lng });
    this.standIns.set(number, this.view.placePin({ kind: "bus-stop", at: latlng }, { interactive: false }));
    this.arm(false);
  }

  onKey(event) {
    const key = event.key.toLowerCase();
    if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) this.send({ type: key === "y" || event.shiftKey ? "redo" : "undo" });
    else if (key === "escape") this.arm(false), (this.offer.hidden = true);
    else return;
    event.preventDefault();
  }

  offerRemoval({ id, title, line, stop }) {
    const { offer, view } = this;
    view.tip.hide();
    offer.replaceChildren(Drt.element("strong", "", title));
    const buttons = Drt.element("div", "", null, offer);
    Drt.button(buttons, { text: "Remove" }, () => this.send({ type: "remove-line-stop", line, stop }));
    Drt.button(buttons, { text: "Remove its loop" }, () => this.send({ type: "remove-line", line }));
    offer.hidden = false;
    Drt.Tip.place(offer, view.map, view.markers.get(id));
  }

  adopt(marker) {
    marker.on("dragstart", () => {
      marker.held = Infinity;
      this.offer.hidden = true;
      this.view.tip.hide();
    });
    marker.on("dragend", () => {
      const [{ lat, lng }, { line, stop }] = [marker.getLatLng().wrap(), marker.data];
      marker.held = this.send({ type: "move-line-stop", line, stop, lat, lon: lng });
    });
  }

  update({ editable, canUndo, cars }) {
    const { map, markers, channel } = this.view;
    this.editable = editable;
    this.bar.hidden = !editable;
    this.offer.hidden ||= !editable;
    this.newLoop.hidden = !cars.length;
    this.undo.disabled = !canUndo;
    map.getContainer().classList.toggle("placing", editable);
    map.doubleClickZoom[editable ? "disable" : "enable"]();
    const answered = (number) => number < (channel.waiting[0]?.number ?? Infinity);
    for (const [number, standIn] of this.standIns) {
      if (answered(number)) this.standIns.delete(number), standIn.remove();
    }
    for (const marker of markers.values()) {
      if (marker.held && answered(marker.held)) Object.assign(marker, { held: 0 }).setLatLng(marker.data.at);
      marker.dragging[editable && marker.data.stop ? "enable" : "disable"]();
    }
  }
};

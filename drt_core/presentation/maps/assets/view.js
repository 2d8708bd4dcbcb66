// One map: its base, markers, legend and card. The editor and the playback build on it.
(() => {
  const CREDIT = '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors';
  const TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
  const LAYERING = { hub: 900, "set-down": 800, origin: 100, van: 100, destination: 0, listed: 200, "bus-stop": 200, rider: 300 };
  const IN_FOCUS = 400; // lifts a marker over those of other runs at the same spot
  const NUMBERED = 150;
  const FEW_RUNS = 4; // up to so many are drawn in full, all at once

  class View {
    constructor(map, options) {
      Object.assign(this, { map, options, markers: new Map(), lines: [], cars: [], highlighted: null, focus: null, plugins: [] });
      this.state = { markers: [], cars: [] };
      map.getContainer().classList.add("drt-map", options.mode);
      map.attributionControl.setPrefix(false).addAttribution(CREDIT);
      L.control.scale({ imperial: false, position: "bottomright" }).addTo(map);
      this.legend = new Drt.Legend(this);
      this.tip = new Drt.Tip(map);
      this.card = Object.assign(Drt.panel(map, "drt-card"), { hidden: true });
      this.banner = Object.assign(Drt.panel(map, "drt-banner"), { hidden: true });
      this.addZoom();
      this.followTheme();
      this.loadBase();
      map.on("click", () => this.closeCard());
      map.on("dragstart", () => (this.movedByHand = true));
      map.getContainer().addEventListener("wheel", () => (this.movedByHand = true), { passive: true });
      // Style sheets may arrive after the map is made, and a tab may be hidden at first.
      new ResizeObserver(() => {
        map.invalidateSize();
        this.legend.show();
        if (!this.movedByHand) this.fit();
      }).observe(map.getContainer());
    }

    addZoom() {
      const panel = Drt.panel(this.map, "drt-zoom");
      const zoom = (step) => () => {
        this.movedByHand = true;
        this.map.setZoom(this.map.getZoom() + step);
      };
      Drt.button(panel, { icon: "plus", title: "Zoom in" }, zoom(1));
      Drt.button(panel, { icon: "minus", title: "Zoom out" }, zoom(-1));
      Drt.button(panel, { icon: "fit", title: "Show everything" }, () => this.fit(this.boundsOfAll()));
      if (this.options.mode === "report") return; // tile servers refuse pages that come from a file
      const label = Drt.element("label", "", null, Drt.panel(this.map, "drt-online"));
      const tiles = L.tileLayer(TILES, { maxZoom: 19, zIndex: 1, referrerPolicy: "origin" });
      const box = Object.assign(Drt.element("input", "", null, label), { type: "checkbox" });
      const text = Drt.element("span", "", "Online map", label);
      tiles.on("tileerror", () => (text.textContent = "Online map (no connection)"));
      tiles.on("tileload", () => (text.textContent = "Online map"));
      box.addEventListener("change", () => (box.checked ? tiles.addTo(this.map) : tiles.remove()));
    }

    // The dashboard tells its frames nothing when the theme changes, so look at the page around.
    followTheme() {
      const look = () => {
        const page = window.frameElement?.ownerDocument.querySelector(".stApp");
        const dark = Boolean(page) && Number(getComputedStyle(page).backgroundColor.match(/\d+/)[0]) < 128;
        if (dark === Drt.dark) return;
        Drt.dark = dark;
        this.map.getContainer().classList.toggle("dark", dark);
        this.base?.redraw();
        this.redraw();
      };
      look();
      if (window.frameElement) setInterval(look, 700);
    }

    async loadBase() {
      const { baseUrl } = this.options;
      const data = baseUrl ? await (await fetch(baseUrl)).json() : Drt.embeddedBase;
      if (data) this.base = new Drt.BaseMap(data).addTo(this.map);
    }

    show(group, state) {
      const feedToggled = Boolean(this.state.steps && state.steps) && !this.state.dispatch !== !state.dispatch;
      Object.assign(this, { state, cars: state.cars, stale: state.stale, lines: Drt.dressLines(group, this) });
      if (!state.cars.some((car) => car.number === this.highlighted)) this.highlighted = null;
      this.showMarkers(state.markers);
      this.legend.show();
      this.banner.hidden = !state.hint;
      this.banner.textContent = state.hint ?? "";
      if (state.viewKey !== this.viewKey || !this.bounds) {
        const emptied = Boolean(this.bounds) && !state.markers.length; // then stay where the user is
        Object.assign(this, { viewKey: state.viewKey, movedByHand: emptied });
        if (!emptied) this.fit(this.boundsOfAll());
      } else if (feedToggled && !this.movedByHand) this.fit(); // other panels now stand beside the town
      this.plugins.forEach((plugin) => plugin.update(state));
      this.showCard();
      this.redraw();
    }

    boundsOfAll() {
      const bounds = L.latLngBounds(this.state.markers.map(({ at }) => at));
      if (this.state.homes?.length) bounds.extend(Drt.Homes.boundsOf(this.state.homes));
      if (this.state.box) return bounds.extend(this.state.box);
      if (this.state.markers.length < 2 && !this.state.homes?.length) return L.latLngBounds(this.state.home).extend(bounds);
      this.lines.forEach((line) => bounds.extend(line.getBounds()));
      return bounds;
    }

    fit(bounds = this.bounds) {
      this.bounds = bounds;
      const [top, bottom] = { edit: [62, 24], options: [50, 40], play: [24, 76], report: [24, 76] }[this.options.still ? "still" : this.options.mode] ?? [24, 24];
      const steps = this.state.steps ? 44 : 0;
      const [above, below] = this.options.mode === "still" ? [steps, 0] : [0, steps];
      // Clear of the legend and the card. They cannot be measured, since styles may still be loading.
      const [left, right] = (steps || this.state.dispatch) && this.map.getSize().x > 900 ? [this.legend.givesWay() ? 0 : 170, this.card.hidden ? 0 : 340] : [this.options.still && this.state.homes?.length && this.cars.length ? 200 : this.onPaper ? 150 : 0, 0];
      const feed = this.state.dispatch && !this.onPaper ? Drt.Feed.roomPx() : { top: 0, right: 0, bottom: 0 };
      const padding = { paddingTopLeft: [30 + left, top + above + feed.top], paddingBottomRight: [30 + Math.max(right, feed.right), bottom + below + feed.bottom] };
      if (bounds && this.map.getSize().y > 150) this.map.fitBounds(bounds, { ...padding, maxZoom: 16.5, animate: false });
    }

    // Markers are kept and changed, not made anew, so nothing flickers and a drag is never cut off.
    showMarkers(list) {
      const wanted = new Set(list.map(({ id }) => id));
      for (const [id, marker] of this.markers) {
        if (!wanted.has(id)) this.markers.delete(id), marker.remove(), this.tip.hide();
      }
      for (const data of list) {
        const marker = this.markers.get(data.id) ?? this.addMarker(data);
        Object.assign(marker, { data }).getElement().setAttribute("aria-label", data.title);
        if (!marker.held) marker.setLatLng(data.at);
      }
      this.map.getContainer().classList.toggle("crowded", list.length > 150);
    }

    addMarker(data) {
      const marker = this.placePin(data, { draggable: this.options.mode === "edit" });
      marker.getElement().dataset.id = data.id;
      this.tip.serve(marker);
      marker.on("click", () => this.onPick(marker.data));
      this.markers.set(data.id, marker);
      this.plugins.forEach((plugin) => plugin.adopt?.(marker));
      return marker;
    }

    placePin(data, options) {
      const icon = L.divIcon({ html: Drt.pin(data), className: "drt-marker", iconSize: [22, 22] });
      return L.marker(data.at, { icon, zIndexOffset: LAYERING[data.kind], ...options }).addTo(this.map);
    }

    onPick({ id, kind, cars }) {
      this.tip.hide();
      const car = cars?.length === 1 ? cars[0] : null;
      this.highlight(car, (kind === "origin" || kind === "van") && car !== null ? null : id);
    }

    highlight(car, cardFor = null) {
      Object.assign(this, { highlighted: car, cardFor });
      const before = this.steps.car;
      this.steps.follow(cardFor === null ? car : null);
      this.showCard();
      if (this.steps.car !== null && this.steps.car !== before) this.frameVan(this.steps.car);
      this.redraw();
    }

    // Show all of a followed van's day beside its card.
    frameVan(car) {
      const [all, own] = [this.bounds, L.latLngBounds([])];
      this.lines.filter(({ feature }) => feature.properties.car === car).forEach((line) => own.extend(line.getBounds()));
      this.fit(own);
      this.bounds = all;
    }

    closeCard() {
      this.highlight(null);
    }

    // Show only these runs, or with null the whole day.
    setFocus(runs) {
      if (String(runs && [...runs]) === String(this.focus && [...this.focus])) return;
      this.focus = runs && new Set(runs);
      this.showCard();
      this.redraw();
    }

    isOverview() {
      return !this.focus && this.state.steps?.runs > FEW_RUNS;
    }

    redraw() {
      this.markers.forEach((marker) => this.dress(marker));
      this.legend.press();
      this.lines.forEach((line) => line.redraw());
      this.plugins.forEach((plugin) => plugin.redraw?.());
    }

    // A stop that several runs share takes the colour and the number of the one on show.
    dress(marker) {
      const { data } = marker;
      const followed = (car) => this.highlighted === null || car === this.highlighted;
      const calls = data.calls.filter(({ run, car }) => followed(car) && (run === undefined || (this.focus?.has(run) ?? true)));
      const call = calls.length === 1 || this.focus ? calls[0] : undefined;
      const badge = this.isOverview() ? "" : call?.badge ?? "";
      const used = calls.length > 0;
      const look = { ...data, colour: call?.colour ?? data.colour, badge, used };
      const key = JSON.stringify([look.kind, look.state, look.home, look.far, look.absent, look.colour, badge, used]);
      if (key !== marker.look) marker.getElement().replaceChildren(Drt.pin(look));
      marker.look = key;
      marker.getElement().hidden = Boolean(data.unbooked);
      for (const flag of ["past", "waiting"]) marker.getElement().classList.toggle(flag, Boolean(data[flag]));
      const otherCar = this.highlighted !== null && data.kind !== "hub" && data.kind !== "set-down" && !data.cars.includes(this.highlighted);
      const otherRun = data.kind === "rider" && data.calls.length > 0 && !used;
      const chosen = this.steps?.chosen; // a step with a rider to take after is a train's
      const otherTrain = data.state === "unserved" && Boolean(chosen?.like) && data.train !== chosen.label;
      marker.getElement().classList.toggle("faded", otherCar || otherRun || otherTrain);
      marker.getElement().classList.toggle("spare-stop", data.kind === "listed" && !used);
      const layer = LAYERING[data.kind] + (used && this.focus ? IN_FOCUS : 0) + (badge || (data.refused && !data.past) ? NUMBERED : 0);
      if (layer !== marker.options.zIndexOffset) marker.setZIndexOffset(layer);
    }

    showCard() {
      const about = this.markers.get(this.cardFor)?.data ?? this.cars[this.highlighted];
      this.card.hidden = !about || Boolean(about.unbooked);
      this.card.replaceChildren();
      if (this.card.hidden) return;
      Drt.button(this.card, { text: "×", title: "Close" }, () => this.closeCard()).setAttribute("aria-label", "Close");
      const inFocus = about.sheet?.filter((call) => this.focus?.has(call[3]));
      Drt.describe(inFocus?.length ? { ...about, sheet: inFocus } : about, this.card);
    }
  }

  Drt.start = (map, options) => {
    if (options.mode !== "report") Object.assign(map.getContainer().style, { height: "100vh", width: "100%" });
    const view = (Drt.view = new View(map, options));
    const plugins = { edit: ["Editor"], box: ["BoxPicker"], zone: ["Shading", "Picker"], shaded: ["Shading"], options: ["Homes", "LineEditor"], play: ["Playback"], report: ["Playback"] };
    if (Drt.Channel) view.plugins.push((view.channel = new Drt.Channel()));
    view.plugins.push((view.setDowns = new Drt.SetDowns(view)));
    view.plugins.push((view.steps = new Drt.Steps(view)));
    for (const name of (!options.still && plugins[options.mode]) || []) view.plugins.push(new Drt[name](view));
    view.playback = view.plugins.find((plugin) => plugin instanceof Drt.Playback);
  };

  // A further map in a report. `Drt.view` stays the first one.
  Drt.still = (id, state, lines) => {
    const map = L.map(id, { preferCanvas: true, zoomControl: false, zoomSnap: 0.25, maxZoom: 19, scrollWheelZoom: false }).setView([0, 0], 1);
    const view = new View(map, { mode: "report", still: true });
    map.getContainer().classList.replace("report", "options");
    map.getContainer().classList.add("report-map");
    view.plugins.push((view.steps = new Drt.Steps(view)), new Drt.Homes(view));
    const group = L.featureGroup([L.geoJSON(lines)]);
    view.show(group, state);
    group.addTo(map);
  };

  Drt.show = (group, state, lines) => {
    if (lines) group.addLayer(lines);
    window.feature_group = []; // streamlit-folium would keep every old group alive
    Drt.view.show(group, state);
  };
})();

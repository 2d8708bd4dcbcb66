// One map: its base, markers, legend and card. The editor and the playback build on it.
(() => {
  const CREDIT = '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors';
  const TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
  const KEYS = [
    ["stop", "Stop, in order", { kind: "rider", badge: 1 }],
    ["walker", "Walks to a stop", { kind: "rider", state: "walker" }],
    ["ride", "Drives with riders"],
    ["empty", "Drives empty"],
    ["origin", "Car's start", { kind: "origin" }],
    ["destination", "Car's destination", { kind: "destination" }],
    ["unserved", "Left behind", { kind: "rider", state: "unserved" }],
    ["idle", "Idle car", { kind: "origin", state: "idle" }],
  ];
  const LAYERING = { hub: 900, origin: 100, destination: 0, rider: 300 };

  function pin({ kind, state, badge, colour }) {
    const node = Drt.element("div", `drt-pin ${kind} ${state ?? ""}`);
    if (colour) node.style.setProperty("--colour", colour);
    if (kind === "rider") node.textContent = state === "unserved" ? "!" : badge ?? "";
    else node.append(Drt.icon(kind));
    return node;
  }

  function describe({ title, text, sheet }, node) {
    Drt.element("strong", "", title, node);
    Drt.element("p", "", text, node);
    const table = sheet && Drt.element("table", "", null, node);
    for (const [time, place, action] of sheet ?? []) {
      const row = table.insertRow();
      row.insertCell().textContent = time;
      Drt.element("small", "", place, Object.assign(row.insertCell(), { textContent: action }));
    }
    return node;
  }

  class View {
    constructor(map, options) {
      Object.assign(this, { map, options, markers: new Map(), lines: [], highlighted: null, plugins: [] });
      this.state = { markers: [], cars: [] };
      map.getContainer().classList.add("drt-map", options.mode);
      map.attributionControl.setPrefix(false).addAttribution(CREDIT);
      L.control.scale({ imperial: false, position: "bottomright" }).addTo(map);
      this.legend = Drt.panel(map, "drt-legend");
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
        this.showLegend();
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
      Object.assign(this, { state, stale: state.stale, lines: Drt.dressLines(group, this) });
      if (!state.cars.some((car) => car.number === this.highlighted)) this.highlighted = null;
      this.showMarkers(state.markers.filter((data) => data.at));
      this.showLegend();
      this.showCard();
      this.banner.hidden = !state.hint;
      this.banner.textContent = state.hint ?? "";
      if (state.viewKey !== this.viewKey || !this.bounds) {
        const emptied = Boolean(this.bounds) && !state.markers.length; // then stay where the user is
        Object.assign(this, { viewKey: state.viewKey, movedByHand: emptied });
        if (!emptied) this.fit(this.boundsOfAll());
      }
      this.plugins.forEach((plugin) => plugin.update(state));
    }

    boundsOfAll() {
      const bounds = L.latLngBounds(this.state.markers.filter(({ at }) => at).map(({ at }) => at));
      if (this.state.box) return bounds.extend(this.state.box);
      if (this.state.markers.length < 2) return L.latLngBounds(this.state.home).extend(bounds);
      this.lines.forEach((line) => bounds.extend(line.getBounds()));
      return bounds;
    }

    fit(bounds = this.bounds) {
      this.bounds = bounds;
      const [top, bottom] = { edit: [62, 24], play: [24, 76], report: [24, 76] }[this.options.mode] ?? [24, 24];
      const padding = { paddingTopLeft: [30, top], paddingBottomRight: [30, bottom] };
      if (bounds && this.map.getSize().y > 150) this.map.fitBounds(bounds, { ...padding, maxZoom: 16.5, animate: false });
    }

    // Markers are kept and changed, not made anew, so nothing flickers and a drag is never cut off.
    showMarkers(list) {
      const wanted = new Set(list.map(({ id }) => id));
      for (const [id, marker] of this.markers) {
        if (!wanted.has(id)) this.markers.delete(id), marker.remove();
      }
      for (const data of list) {
        const marker = this.markers.get(data.id) ?? this.addMarker(data);
        const look = JSON.stringify([data.kind, data.state, data.badge, data.colour]);
        if (look !== marker.look) marker.getElement().replaceChildren(pin(data));
        Object.assign(marker, { data, look }).getElement().setAttribute("aria-label", data.title);
        if (!marker.held) marker.setLatLng(data.at);
      }
      this.map.getContainer().classList.toggle("crowded", list.length > 150);
      this.redraw();
    }

    addMarker(data) {
      const marker = this.placePin(data, { draggable: this.options.mode === "edit" });
      marker.getElement().dataset.id = data.id;
      marker.bindTooltip(() => describe(marker.data, Drt.element("div")), { direction: "top", offset: [0, -12] });
      marker.on("click", () => this.onPick(marker.data));
      this.markers.set(data.id, marker);
      this.plugins.forEach((plugin) => plugin.adopt?.(marker));
      return marker;
    }

    placePin(data, options) {
      const icon = L.divIcon({ html: pin(data), className: "drt-marker", iconSize: [22, 22] });
      return L.marker(data.at, { icon, zIndexOffset: LAYERING[data.kind], ...options }).addTo(this.map);
    }

    onPick({ id, kind, cars }) {
      this.markers.get(id).closeTooltip();
      if (kind === "origin" && cars?.length) this.highlight(cars[0]);
      else this.highlight(cars?.[0] ?? null, id);
    }

    highlight(car, cardFor = null) {
      Object.assign(this, { highlighted: car, cardFor });
      this.showCard();
      this.redraw();
    }

    closeCard() {
      this.highlight(null);
    }

    redraw() {
      for (const marker of this.markers.values()) {
        const { kind, cars } = marker.data;
        const other = this.highlighted !== null && kind !== "hub" && !cars?.includes(this.highlighted);
        marker.getElement().classList.toggle("faded", other);
      }
      for (const chip of this.legend.querySelectorAll("[data-car]")) {
        chip.setAttribute("aria-pressed", Number(chip.dataset.car) === this.highlighted);
      }
      this.lines.forEach((line) => line.redraw());
    }

    showCard() {
      const about = this.markers.get(this.cardFor)?.data ?? this.state.cars[this.highlighted];
      this.card.hidden = !about;
      this.card.replaceChildren();
      if (!about) return;
      Drt.button(this.card, { text: "×", title: "Close" }, () => this.closeCard());
      describe(about, this.card);
    }

    showLegend() {
      const { cars, straight } = this.state;
      const open = this.legendOpen ?? (innerWidth > 720 && this.options.mode !== "still");
      this.legend.hidden = !cars.length && !straight;
      this.legend.replaceChildren();
      const details = Object.assign(Drt.element("details", "", null, this.legend), { open });
      Drt.element("summary", "", "Legend", details).addEventListener("click", () => (this.legendOpen = !details.open));
      const chips = Drt.element("div", "chips", null, details);
      for (const { number, title, colour, state } of cars) {
        const toggle = () => this.highlight(this.highlighted === number ? null : number);
        const chip = Drt.button(chips, { text: title, title: "Highlight this car" }, toggle);
        Object.assign(chip, { className: state ?? "" }).dataset.car = number;
        chip.setAttribute("aria-pressed", number === this.highlighted);
        if (colour) chip.style.setProperty("--colour", colour);
      }
      const present = new Set(["ride", "empty", ...this.state.markers.flatMap(({ kind, state }) => [kind, state])]);
      for (const [key, text, sample] of cars.length ? KEYS.filter(([key]) => present.has(key)) : []) {
        const row = Drt.element("div", "key", null, details);
        Drt.element("span", key, null, row).append(sample ? pin(sample) : "");
        row.append(text);
      }
      if (straight) Drt.element("p", "", "Lines are straight: this scenario has its own travel times, without paths.", this.legend);
    }
  }

  Drt.start = (map, options) => {
    if (options.mode !== "report") Object.assign(map.getContainer().style, { height: "100vh", width: "100%" });
    const view = (Drt.view = new View(map, options));
    const plugins = { edit: ["Editor"], box: ["BoxPicker"], play: ["Playback"], report: ["Playback"] };
    if (Drt.Channel) view.plugins.push((view.channel = new Drt.Channel()));
    for (const name of plugins[options.mode] ?? []) view.plugins.push(new Drt[name](view));
  };

  Drt.show = (group, state, lines) => {
    if (lines) group.addLayer(lines);
    window.feature_group = []; // streamlit-folium would keep every old group alive
    Drt.view.show(group, state);
  };
})();

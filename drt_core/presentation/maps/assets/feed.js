// Tells a dispatched day's bookings and no-shows as they happen: in a list, on the map and on the time bar.
Drt.Feed = class {
  static FRESH_S = 60; // of the day's clock, for which an event pulses and the playback lingers
  static NEWS_S = 300; // for which the latest events are named on the map
  static LINGER_S = 1.2; // of the audience's time, for each event
  static ALL_LINGERING_S = 60; // on a busy day, the events share this
  static ROWS = 4;
  static TAGS = { accepted: "accepted", refused: "refused", foot: "walks", absent: "did not turn up" };

  // What the list and the tags take from the map, as the style sheet has it.
  static roomPx() {
    return innerWidth > 700 ? { top: 24, right: innerWidth >= 1300 ? 420 : 335, bottom: 12 } : { top: 24, right: 0, bottom: 90 };
  }

  constructor(view, track, jump) {
    Object.assign(this, { view, events: [], flashes: new Map() });
    this.node = Object.assign(Drt.panel(view.map, "drt-feed"), { hidden: true });
    const header = Drt.element("header", "", null, this.node);
    // A jump lands a little after the event, when the new route has been drawn.
    const settledS = Drt.Feed.FRESH_S * Drt.Ahead.GROWTH;
    const to = (event) => event && jump(event.time + settledS);
    Drt.button(header, { icon: "back", title: "Previous booking" }, () => to(this.events.findLast(({ time }) => time + settledS < this.time)));
    this.counts = Object.entries({ bookings: "riders", accepted: "accepted", refused: "refused" }).map(([kind, text]) => {
      const label = Drt.element("span", kind, text, header);
      return label.insertBefore(Drt.element("b"), label.firstChild);
    });
    Drt.button(header, { icon: "next", title: "Next booking" }, () => to(this.nextAfter(this.time)));
    this.list = Drt.element("ol", "", null, this.node);
    this.ticks = Drt.element("div", "drt-booked", null, track);
  }

  update(dispatch) {
    const { FRESH_S, LINGER_S, ALL_LINGERING_S } = Drt.Feed;
    const bookings = dispatch?.bookings ?? [];
    const noShows = bookings.flatMap(({ id, who, persons }) => {
      const { absent, times } = this.view.markers.get(id).data;
      return absent ? { id, who, persons, time: times[1], kind: "absent", asks: "does not turn up" } : [];
    });
    this.before = bookings.filter(({ time }) => time === null);
    this.events = [...bookings.filter(({ time }) => time !== null), ...noShows].sort((a, b) => a.time - b.time);
    this.pace = FRESH_S / Math.min(LINGER_S, ALL_LINGERING_S / this.events.length);
    this.node.hidden = !dispatch;
    this.key = null;
    this.flash([]);
  }

  layTicks(first, last) {
    this.ticks.replaceChildren();
    for (const { time, kind } of this.events) {
      Drt.element("i", kind, null, this.ticks).style.left = `${(100 * (time - first)) / (last - first)}%`;
    }
  }

  nextAfter(now) {
    return this.events.find(({ time }) => time > now);
  }

  isFresh(now) {
    return this.events.some(({ time }) => time <= now && now < time + Drt.Feed.FRESH_S);
  }

  // Everything here follows from the time alone, so that scrubbing shows what playing does.
  show(now, live) {
    const { NEWS_S, FRESH_S, ROWS } = Drt.Feed;
    const past = this.events.filter(({ time }) => time <= now);
    const recent = past.slice(-ROWS);
    const news = recent.filter(({ time }) => live && now < time + (time === past.at(-1).time ? NEWS_S : FRESH_S));
    this.time = now;
    this.flash(news);
    const key = `${past.length} ${news.length}`;
    if (key === this.key) return;
    this.key = key;
    [...this.ticks.children].forEach((tick, index) => (tick.hidden = index >= past.length));
    // In persons, and less those who have not turned up, so that the day ends on the page's own figures.
    const persons = (wanted) => [...this.before, ...past].reduce((sum, event) => sum + (event.kind === wanted ? event.persons : 0), 0);
    const [accepted, refused] = [persons("accepted") - persons("absent"), persons("refused")];
    [accepted + refused, accepted, refused].forEach((count, index) => (this.counts[index].textContent = count));
    this.list.replaceChildren(...recent.reverse().map((event) => this.row(event, news.includes(event))));
    const early = this.before.reduce((sum, { kind, persons }) => sum + (kind === "foot" ? 0 : persons), 0);
    if (past.length < ROWS) Drt.element("li", "", `Booked the evening before: ${early}`, this.list);
  }

  row({ time, kind, who, asks, answer, why }, fresh) {
    const row = Drt.element("li", fresh ? `${kind} fresh` : kind);
    row.append(Drt.element("b", "", Drt.clock(time)), ` ${who} ${asks}`);
    if (answer) Drt.element("p", "", answer, row);
    if (why) Drt.element("small", "", why, row);
    return row;
  }

  flash(events) {
    for (const [event, marker] of this.flashes) {
      if (!events.includes(event)) this.flashes.delete(event), marker.remove();
    }
    events.forEach((event, index) => {
      if (!this.flashes.has(event)) this.flashes.set(event, this.makeFlash(event));
      const marker = this.flashes.get(event).setZIndexOffset(3000 + 1000 * index);
      marker.getElement().classList.toggle("latest", index === events.length - 1);
      marker.getElement().style.setProperty("--age", Math.min((this.time - event.time) / Drt.Feed.FRESH_S, 1));
    });
  }

  makeFlash({ id, kind, who }) {
    const node = Drt.element("div", kind);
    node.append(Drt.element("i"), Drt.element("b", "", `${who} ${Drt.Feed.TAGS[kind]}`));
    const icon = L.divIcon({ html: node, className: "drt-flash", iconSize: [0, 0] });
    return L.marker(this.view.markers.get(id).data.at, { icon, interactive: false, keyboard: false }).addTo(this.view.map);
  }
};

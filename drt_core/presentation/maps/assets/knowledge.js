// Keeps the map of a dispatched day to what was known at one moment: markers, lines, cards and legend.
Drt.Knowledge = class {
  static CHANGE_PULSES = 5; // for so many of a booking's pulses, the change to a route stands out
  static MARKED_S = 1800; // after which a refusal or a no-show fades
  static THRONG = 500; // with more riders, those on no route make way for the others
  static SOON_S = 3600; // a run with a later pick-up is drawn thin, so that it hides none under way

  constructor(view) {
    Object.assign(this, { view, ahead: new Drt.Ahead(view), bookings: new Map(), time: null });
  }

  update(dispatch, walks) {
    Object.assign(this, { dispatch, walks, time: null, keys: new Map(), legs: new Map() });
    this.bookings = new Map(dispatch?.bookings.map((booking) => [booking.id, booking]));
    this.atStops = new Map();
    this.bookings.forEach((booking) => this.atStops.set(booking.stop, [...(this.atStops.get(booking.stop) ?? []), booking]));
    this.ways = dispatch?.ways.map((way) => L.GeoJSON.coordsToLatLngs(way));
    for (const line of this.view.lines) {
      const { kind, run } = line.feature.properties;
      if (kind !== "walk") this.legs.set(run, [...(this.legs.get(run) ?? []), line]);
    }
    this.view.map.getContainer().classList.remove("thronged");
    this.ahead.show([]);
  }

  // Whether a rider has booked, and is not known to have stayed away.
  expects({ id, absent, times }, time) {
    if (!this.dispatch) return !absent;
    return (this.bookings.get(id).time ?? 0) <= time && !(absent && time >= times[1]);
  }

  // Show what was known at `time`, or with null the day as it ran.
  show(time) {
    const { view, dispatch } = this;
    const wasLive = this.time !== null;
    Object.assign(this, { time, lines: [], calls: new Map(), onRuns: new Map() });
    view.map.getContainer().classList.toggle("thronged", time !== null && this.bookings.size > Drt.Knowledge.THRONG);
    if (time === null) {
      if (wasLive) this.restore();
      return this.ahead.show([]);
    }
    const left = dispatch.cars.map((car, number) => this.followCar(car, number));
    // Riders first, since they say which listed stops have been promised.
    const changed = ["rider", "other"].flatMap((kind) =>
      view.state.markers.filter((data) => (data.kind === "rider") === (kind === "rider") && this.change(data)),
    );
    const cars = left.map((calls, number) => this.remember(number, `${calls.length && calls} ${this.runsDone(number).length}`));
    if (cars.includes(true)) view.cars = view.state.cars.map((car) => this.knownCar(car, left[car.number]));
    if (!wasLive) view.legend.show();
    else if (changed.length) view.legend.refresh();
    if (cars[view.highlighted] || changed.some(({ id }) => id === view.cardFor)) view.showCard();
    this.ahead.show(this.lines);
  }

  restore() {
    const { view } = this;
    this.keys.clear();
    view.cars = view.state.cars;
    view.showMarkers(view.state.markers);
    view.legend.show();
    view.showCard();
    view.redraw();
  }

  // Returns whether `key` is new for `subject`.
  remember(subject, key) {
    return this.keys.get(subject) !== key && Boolean(this.keys.set(subject, key));
  }

  // Note a car's lines and calls. Returns the calls that it has yet to make.
  followCar({ colour, routes }, car) {
    const { time, view } = this;
    const index = routes.findLastIndex(({ from }) => from <= time);
    const [before, route] = [routes[index - 1], routes[index]];
    const home = this.legs.get(this.runsDone(car).at(-1))?.at(-1);
    const [leaves, arrives] = [0, -1].map((end) => home?.feature.properties.times.at(end));
    if (leaves <= time && time < arrives) this.lines.push({ kind: "empty", car, colour, layer: 0, points: Drt.restOf(home, time) });
    if (!route) return [];
    const legs = this.legs.get(route.run) ?? [];
    const made = legs.filter(({ feature }) => feature.properties.times.at(-1) <= time).length;
    const age = (time - route.from) / Drt.Feed.FRESH_S;
    const changed = route.changed && age < Drt.Knowledge.CHANGE_PULSES;
    const underWay = legs[0]?.feature.properties.times[0] <= time;
    const later = !underWay && !changed && route.calls.some((id) => this.dueAt(id) > time + Drt.Knowledge.SOON_S);
    const drivesOf = ({ ways, calls }) =>
      ways.map((way, i) => ({ way: way ?? legs[i], ends: `${calls[i - 1]} ${calls[i]}`, kind: later ? "later" : i ? "ride" : "empty", car, colour })).slice(made);
    const layer = changed ? 3 : underWay ? 2 : later ? 0 : 1;
    const add = (drive, more) => this.lines.push({ ...drive, ...more, layer, points: this.ways[drive.way] ?? Drt.restOf(drive.way, time) });
    const drives = drivesOf(route);
    const earlier = changed ? drivesOf(before) : drives;
    const [was, is] = [earlier, drives].map((list) => new Set(list.map(({ ends }) => ends)));
    drives.forEach((drive) => add(drive, was.has(drive.ends) ? {} : { age, kind: drive.kind === "empty" ? "added" : drive.kind }));
    earlier.forEach((drive) => is.has(drive.ends) || add(drive, { age, dropped: true }));

    this.onRuns.set(route.run, { car, colour, calls: route.calls });
    let badge = 0;
    route.calls.forEach((id, i) => {
      if (view.markers.get(id).data.kind === "hub") return;
      badge += 1;
      // A stop stays marked while the car waits at it.
      const waits = i === made - 1 && legs[made]?.feature.properties.times[0] > time;
      if (i >= made || waits) this.calls.set(id, [...(this.calls.get(id) ?? []), { car, colour, badge }]);
    });
    return route.calls.slice(made);
  }

  // The start of the next pick-up window that has been promised for a stop.
  dueAt(stop) {
    const open = this.atStops.get(stop)?.filter(({ id, time }) => time <= this.time && this.view.markers.get(id).data.times[1] > this.time);
    return open?.length ? Math.min(...open.map(({ due }) => due)) : 0;
  }

  runsDone(car) {
    const { routes } = this.dispatch.cars[car];
    const done = routes.filter(({ run }, i) => run !== null && routes[i + 1].run !== run && routes[i + 1].from <= this.time);
    return done.map(({ run }) => run);
  }

  knownCar(car, left) {
    const done = this.runsDone(car.number);
    const names = left.map((id) => this.view.markers.get(id).data.title.split(" · ")[0]);
    const text = left.length ? `Calls ahead: ${names.join(", ")}.` : "Knows of nothing to do.";
    const sheet = car.sheet?.filter((call) => done.includes(call[3]));
    return { ...car, state: "", colour: this.dispatch.cars[car.number].colour, text, sheet };
  }

  // Dress a marker anew if what is known of it has changed. Returns whether it has.
  change(data) {
    const known = data.kind === "rider" ? this.knownRider(data) : this.knownPlace(data);
    if (!this.remember(data.id, `${known.unbooked} ${known.past} ${known.text} ${known.colour} ${known.calls.map(Object.values)}`)) return false;
    const marker = this.view.markers.get(data.id);
    marker.data = { ...data, ...known };
    this.view.dress(marker);
    return true;
  }

  knownPlace({ id, kind, state, cars }) {
    if (kind === "origin" || kind === "van") return { calls: [], text: "", colour: null, state: state === "idle" ? "" : state };
    if (kind !== "listed") return { calls: [], cars };
    const calls = this.calls.get(id) ?? [];
    return { calls, cars: calls.flatMap(({ car }) => car ?? []), colour: null, text: "A listed stop." };
  }

  knownRider({ id, times, absent, home }) {
    const { time } = this;
    const booking = this.bookings.get(id);
    const sinceS = time - (booking.time ?? -Infinity);
    if (sinceS < 0) return { calls: [], unbooked: true };
    if (!times) return { calls: [], past: sinceS > Drt.Knowledge.MARKED_S };
    if (absent && time >= times[1]) return { calls: [], past: time > times[1] + Drt.Knowledge.MARKED_S };
    if (time >= times[3]) return { calls: [], past: true };
    // Until its stop is on the route of the car that will take it, a rider has no car's colour.
    const run = this.onRuns.get(booking.run);
    const own = this.calls.get(id)?.[0] ?? (run?.calls.includes(booking.stop) ? run : null);
    const walk = this.walks.get(id);
    const walking = time >= times[home ? 2 : 0];
    if ((own || walking || sinceS < Drt.Feed.NEWS_S) && (home || time < times[1])) {
      const colour = own?.colour ?? "#77808c";
      if (walk) this.lines.push({ ...walk.feature.properties, car: own?.car, colour, layer: 4, points: walk.getLatLngs() });
      if (booking.stop !== id && !this.calls.has(booking.stop)) this.calls.set(booking.stop, [{ colour }]);
    }
    const booked = booking.time === null ? "Booked the evening before" : `Booked ${Drt.clock(booking.time)}`;
    const calls = this.calls.get(id) ?? [];
    return { calls, cars: own ? [own.car] : [], colour: own?.colour ?? null, absent: false, waiting: !own, text: `${booked}. ${booking.answer}.` };
  }
};

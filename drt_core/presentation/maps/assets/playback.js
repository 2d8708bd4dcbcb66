// Plays the day in the browser, from the times on the lines' vertices.
(() => {
  const SPEEDS = [10, 30, 60, 120, 300, 600];
  const LEAD_S = 30;
  const QUIET_S = 300; // a longer time in which nothing moves is skipped
  const LONG_DAY_S = 2 * 3600;
  const SHOW_S = 60; // how long an audience watches a dispatched day

  // Where something is at `time` on a line whose vertices have `times`.
  function positionOn(line, time) {
    const [points, { times }] = [line.getLatLngs(), line.feature.properties];
    const next = times.findIndex((at) => at > time);
    if (next <= 0) return points.at(next);
    const [from, to] = [points[next - 1], points[next]];
    const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
    return L.latLng(from.lat + share * (to.lat - from.lat), from.lng + share * (to.lng - from.lng));
  }

  // The part of a line that is still to be driven at `time`.
  Drt.restOf = (line, time) => [positionOn(line, time), ...line.getLatLngs().filter((_, i) => line.feature.properties.times[i] > time)];

  const startOf = (line) => line.feature.properties.times[0];
  const endOf = (line) => line.feature.properties.times.at(-1);

  Drt.Playback = class {
    constructor(view) {
      Object.assign(this, { view, cars: [], time: null, playing: false });
      this.bar = Drt.panel(view.map, "drt-playback");
      this.button = Drt.button(this.bar, { icon: "play", title: "Play" }, () => this.play(!this.playing));
      this.clock = Drt.element("output", "clock", "", this.bar);
      const track = Drt.element("div", "track", null, this.bar);
      this.ticks = Drt.element("div", "ticks", null, track);
      this.scrubber = Object.assign(Drt.element("input", "", null, track), { type: "range", step: 1 });
      this.scrubber.setAttribute("aria-label", "Time");
      this.scrubber.addEventListener("input", () => this.seek(Number(this.scrubber.value)));
      this.tally = Drt.element("output", "tally", "", this.bar);
      this.speed = Drt.element("select", "", null, this.bar);
      this.speed.setAttribute("aria-label", "Speed");
      SPEEDS.forEach((speed) => this.speed.add(new Option(`${speed}×`, speed, false, speed === 30)));
      this.speed.addEventListener("change", () => (this.speedByHand = true));
      this.feed = new Drt.Feed(view, track, (time) => (this.play(false), this.seek(time)));
      this.knowledge = new Drt.Knowledge(view);
      view.steps.onChoose = (step) => this.goTo(step);
      view.map.on("zoomstart", () => (this.zooming = true)).on("zoomend", () => (this.zooming = false));
    }

    update({ markers, cars, steps, trains, dispatch }) {
      const { lines } = this.view;
      const byCar = new Map();
      Object.assign(this, { walks: new Map(), spans: new Map(), trains, dispatch });
      for (const line of lines) {
        const { kind, car, run, party } = line.feature.properties;
        const [start, end] = this.spans.get(run) ?? [Infinity, 0];
        if (steps) this.spans.set(run, [Math.min(start, startOf(line)), Math.max(end, endOf(line))]);
        if (kind === "walk") this.walks.set(markers[party]?.id, line);
        else byCar.set(car, [...(byCar.get(car) ?? []), line]);
      }
      this.cars.forEach(({ marker }) => marker.remove());
      this.cars = [...byCar].map(([number, legs]) => this.makeCar(legs, cars[number]));
      this.riders = markers.filter(({ times }) => times);
      this.veil();
      this.feed.update(dispatch);
      this.knowledge.update(dispatch, this.walks);
      const spans = [...lines.map((line) => [startOf(line), endOf(line)]), ...this.feed.events.map(({ time }) => [time, time + Drt.Feed.FRESH_S])];
      this.bar.hidden = !spans.length;
      if (!spans.length) return this.play(false);
      this.first = Math.floor(spans.reduce((least, [start]) => Math.min(least, start), Infinity) - LEAD_S);
      this.last = Math.ceil(spans.reduce((most, [, end]) => Math.max(most, end), 0) + LEAD_S);
      Object.assign(this.scrubber, { min: this.first, max: this.last });
      if (!this.speedByHand) this.speed.value = this.usualSpeed();
      this.feed.layTicks(this.first, this.last);
      this.knownTrains = null;
      // A dispatched day opens before its first booking, unless a step was picked by hand.
      const { chosen } = this.view.steps;
      if (chosen && (dispatch ? this.stepped : !this.started)) this.goTo(chosen);
      else this.seek(dispatch && this.over ? this.last : this.started ? this.time : this.first);
    }

    redraw() {
      this.knowledge.ahead.draw();
    }

    usualSpeed() {
      const dayS = this.last - this.first;
      if (this.dispatch) return SPEEDS.find((speed) => dayS / speed <= SHOW_S) ?? SPEEDS.at(-1);
      return dayS > LONG_DAY_S ? 120 : 30;
    }

    // A train that nobody has booked for yet is idle, or unknown if no timetable lists it.
    showTrains() {
      const toCome = ({ booked }) => booked > this.time;
      const count = this.trains.filter(toCome).length;
      if (this.knownTrains && count === this.trainsToCome) return;
      this.trainsToCome = count;
      this.knownTrains = this.trains.filter((train) => train.listed || !toCome(train)).map((train) => ({ ...train, taken: train.taken && !toCome(train) }));
      this.ticks.replaceChildren();
      for (const { time, label, taken } of this.knownTrains) {
        const share = (time - this.first) / (this.last - this.first);
        if (!taken && (share < 0 || share > 1)) continue;
        const tick = Object.assign(Drt.element("i", taken ? "" : "idle", null, this.ticks), { title: label });
        tick.style.left = `${100 * Math.min(Math.max(share, 0), 1)}%`;
      }
    }

    // Stand at the start of a step, with all its runs on show.
    goTo(step) {
      this.play(false);
      if (this.dispatch && !step) return this.seek(this.last); // the whole day is known only at its end
      const starts = step?.runs.map((run) => this.spans.get(run)[0]) ?? [this.first];
      this.seek(starts.length ? Math.min(...starts) : step.time, false);
    }

    // The next moment at which something moves.
    pastTheQuiet(time) {
      const coming = this.view.lines.filter((line) => endOf(line) + LEAD_S > time).map(startOf);
      const next = coming.reduce((least, start) => Math.min(least, start), this.last);
      return next - time > QUIET_S ? next - LEAD_S : time;
    }

    // Where the clock stands after playing for `elapsedS`. It halts at each booking, and lingers there.
    after(elapsedS) {
      const { time, feed } = this;
      const next = feed.isFresh(time) ? time + elapsedS * Math.min(this.speed.value, feed.pace) : this.pastTheQuiet(time + elapsedS * this.speed.value);
      return Math.min(next, feed.nextAfter(time)?.time ?? Infinity);
    }

    makeCar(legs, car) {
      const node = Drt.element("div", car ? "drt-car" : "drt-car alone", legs[0].feature.properties.label);
      node.style.setProperty("--colour", legs[0].feature.properties.colour);
      const icon = L.divIcon({ html: node, className: "drt-marker", iconSize: [22, 22] });
      const marker = L.marker(legs[0].getLatLngs()[0], { icon, zIndexOffset: 2000, interactive: Boolean(car) });
      if (car) marker.on("click", () => this.view.highlight(car.number));
      return { marker, node, legs, seats: car?.seats, name: car?.van ? `${car.title} · ` : "" };
    }

    // Tell the page around to veil the whole day's figures while a dispatched day plays.
    veil() {
      for (const node of [this.view.map.getContainer(), window.frameElement]) node?.toggleAttribute("data-unfolding", Boolean(this.playing && this.dispatch));
    }

    play(playing) {
      this.playing = playing;
      this.button.replaceChildren(Drt.icon(playing ? "pause" : "play"));
      this.button.setAttribute("aria-label", (this.button.title = playing ? "Pause" : "Play"));
      this.veil();
      cancelAnimationFrame(this.frame);
      if (!playing) return;
      if (this.time >= this.last) this.seek(this.first);
      let before = performance.now();
      const tick = (now) => {
        // A hidden tab gets no frames; the cap keeps the clock from leaping afterwards.
        const elapsedS = Math.min(Math.max(now - before, 0), 250) / 1000;
        before = now;
        this.seek(this.after(elapsedS));
        if (this.time < this.last) this.frame = requestAnimationFrame(tick);
        else this.play(false);
      };
      this.frame = requestAnimationFrame(tick);
    }

    seek(time, showUnderWay = true) {
      this.time = Math.min(Math.max(time, this.first), this.last);
      this.started = this.time > this.first;
      this.over = this.time >= this.last;
      this.stepped = !showUnderWay;
      this.scrubber.value = this.time;
      this.clock.textContent = Drt.clock(this.time);
      const persons = (riders) => riders.reduce((sum, rider) => sum + rider.persons, 0);
      const expected = this.riders.filter((rider) => this.knowledge.expects(rider, this.time));
      const arrived = expected.filter(({ times }) => times[2] <= this.time);
      this.tally.textContent = `${persons(arrived)}${this.dispatch ? "" : ` of ${persons(expected)}`} arrived`;
      this.showTrains();
      if (showUnderWay && (this.dispatch || (this.spans.size && (this.started || this.view.steps.live)))) this.showUnderWay();
      if (this.dispatch) {
        const live = showUnderWay && !this.over;
        this.knowledge.show(live ? this.time : null);
        this.feed.show(this.time, live);
        this.feed.node.hidden = this.stepped; // a step shows its runs as they were driven
      }
      if (this.zooming) return;
      const aboard = expected.filter(({ times }) => times[1] <= this.time && this.time < times[2]);
      this.cars.forEach((car) => this.moveCar(car, aboard));
      this.riders.forEach((rider) => this.moveRider(rider));
    }

    // A run as it was driven would give away later bookings, so a dispatched day shows none.
    showUnderWay() {
      const runs = this.dispatch ? [] : [...this.spans].filter(([, [start, end]]) => start <= this.time && this.time <= end + LEAD_S);
      const train = this.knownTrains.find(({ time }) => time >= this.time);
      const label = train ? `Next train ${Drt.clock(train.time)}` : "Runs under way";
      const over = this.over || !(this.started || this.dispatch);
      this.view.steps.showLive(over ? null : runs.map(([run]) => run), label, this.time);
    }

    moveCar({ marker, node, legs, seats, name }, aboard) {
      const leg = legs.findLast((line) => startOf(line) <= this.time);
      if (!leg || this.time > endOf(legs.at(-1)) + LEAD_S / 2) return marker.remove();
      marker.setLatLng(positionOn(leg, this.time)).addTo(this.view.map);
      const { car } = leg.feature.properties;
      if (this.playing && car === this.view.highlighted) this.view.map.panInside(marker.getLatLng(), { padding: [70, 90], animate: false });
      const onBoard = aboard.filter(({ cars }) => cars?.[0] === car);
      if (seats) node.textContent = `${name}${onBoard.reduce((sum, rider) => sum + rider.persons, 0)}/${seats}`;
    }

    moveRider({ id, at, home, absent, times: [leaves, boards, alights, arrives] }) {
      const [marker, walk] = [this.view.markers.get(id), this.walks.get(id)];
      const [from, to] = home ? [alights, arrives] : [leaves, boards];
      const walking = walk && !absent && this.time > from && this.time < to;
      const gone = !absent && !(this.dispatch && this.over) && this.time >= boards && (!home || this.time < alights);
      if (walking || !marker?.getLatLng().equals(at)) marker?.setLatLng(walking ? positionOn(walk, this.time) : at);
      marker?.getElement().classList.toggle("walking", Boolean(walking));
      marker?.getElement().classList.toggle("gone", gone);
    }
  };
})();

// Steps through a busy day by train or by hour, or through the runs of the van that is followed.
Drt.Steps = class {
  static MANY_RUNS = 20; // a day with more opens on its first train, not on all of it at once

  constructor(view) {
    Object.assign(this, { view, groups: [], chosen: null, car: null, live: null });
    this.bar = Object.assign(Drt.panel(view.map, "drt-steps"), { hidden: true });
    Drt.button(this.bar, { icon: "back", title: "Earlier" }, () => this.move(-1));
    this.select = Drt.element("select", "", null, this.bar);
    this.select.setAttribute("aria-label", "Part of the day");
    this.select.addEventListener("change", () => this.pick(this.find(this.select.value)));
    Drt.button(this.bar, { icon: "next", title: "Later" }, () => this.move(1));
  }

  // A step is known by its label, which outlasts a new plan.
  find(label) {
    return this.groups.flatMap(([, steps]) => steps).find((step) => step.label === label) ?? null;
  }

  update({ steps, viewKey, stale }) {
    const fresh = steps && !stale && (!this.opened || viewKey !== this.viewKey);
    if (fresh) Object.assign(this, { opened: true, viewKey });
    this.bar.hidden = !steps;
    if (this.view.highlighted === null) this.car = null;
    this.list();
    const first = steps?.runs > Drt.Steps.MANY_RUNS ? this.groups[0][1][0] : null;
    this.choose(fresh ? first : this.find(this.chosen?.label));
  }

  follow(car) {
    const followed = this.view.state.steps?.cars[car] ? car : null;
    if (followed === this.car) return;
    const { chosen, live } = this;
    this.car = followed;
    this.list();
    if (live) return this.showLive(live.runs, live.label, live.time);
    // Stay at the same time of day, if the new list has a step for it.
    this.choose(this.groups[0]?.[1].find(({ runs }) => runs.some((run) => chosen?.runs.includes(run))) ?? null);
  }

  list() {
    const { steps, cars } = this.view.state;
    const own = steps?.cars[this.car];
    const groups = own ? [[`Runs of ${cars[this.car].title}`, own]] : [["By train", steps?.trains], ["By time", steps?.hours]];
    this.groups = groups.filter(([, list]) => list?.length);
    this.liveOption = Object.assign(new Option(), { hidden: true });
    this.select.replaceChildren(new Option(`Whole day, ${own?.length ?? steps?.runs} runs`, ""), this.liveOption);
    for (const [label, list] of this.groups) {
      const group = Object.assign(Drt.element("optgroup", "", null, this.select), { label });
      group.append(...list.map((step) => new Option(step.label, step.label)));
    }
  }

  choose(step) {
    Object.assign(this, { chosen: step, live: null });
    this.select.value = step?.label ?? "";
    if (!step) this.select.selectedIndex = 0;
    this.view.setFocus(step?.runs ?? null);
  }

  pick(step) {
    this.choose(step);
    this.onChoose?.(step);
  }

  // Past either end comes the whole day.
  move(by) {
    const list = (this.groups.find(([, steps]) => steps.includes(this.chosen)) ?? this.groups[0])[1];
    let index = this.chosen ? list.indexOf(this.chosen) + by : by > 0 ? 0 : list.length - 1;
    if (this.live) {
      const coming = list.findIndex(({ time }) => time >= this.live.time);
      if (coming >= 0) index = by > 0 ? coming : coming - 1;
    }
    this.pick(list[index] ?? null);
  }

  // For the playback: the runs that are under way, which are no step of the list.
  showLive(runs, label, time) {
    if (!runs) return this.choose(null);
    Object.assign(this, { chosen: null, live: { runs, label, time } });
    if (this.liveOption.text !== label) this.liveOption.text = label;
    this.liveOption.selected = true;
    this.view.setFocus(runs);
  }

  // When a rider is added or given another train, go to that train rather than lose sight of them.
  keepInView(rider) {
    const trip = rider?.train && `${rider.id} ${rider.train}`;
    const hidden = rider?.calls.length && this.chosen && !rider.calls.some(({ run }) => this.chosen.runs.includes(run));
    if (trip && trip !== this.trip && hidden) this.choose(this.find(rider.train));
    this.trip = trip;
  }
};

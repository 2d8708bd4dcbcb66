// Carries what the user does on the map to Python, in order, each thing exactly once.
// Streamlit keeps only a component's latest value, so every message repeats all events that Python
// has not yet acknowledged, and Python skips the numbers that it has seen.
Drt.Channel = class {
  static RESEND_MS = 2500;

  constructor() {
    Object.assign(this, { frame: Math.random().toString(36).slice(2), waiting: [], numbered: 0, sent: 0 });
    this.greeted = false;
  }

  send(event) {
    const numbered = { ...event, number: ++this.numbered };
    this.waiting.push(numbered);
    this.flush();
    return numbered;
  }

  flush() {
    clearTimeout(this.timer);
    if (!this.waiting.length) return;
    window.Streamlit.setComponentValue({ frame: this.frame, events: this.waiting, sent: ++this.sent });
    this.timer = setTimeout(() => this.flush(), Drt.Channel.RESEND_MS);
  }

  update({ seen }) {
    this.waiting = this.waiting.filter(({ number }) => number > (seen[this.frame] ?? 0));
    // streamlit-folium drops what Python sends while the scripts load, so ask for it again.
    if (!this.greeted) this.send({ type: "hello" });
    this.greeted = true;
  }
};

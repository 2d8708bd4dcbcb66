// Ctrl+Z and Ctrl+Y anywhere on the page, except where they mean the text that is being typed.
// Streamlit passes on only the latest of quick messages, so each repeats the steps not yet answered.
export default function ({ data: [answeredPage, answered], setStateValue }) {
  const pressed = (window.drtKeys ??= { page: Math.random().toString(36).slice(2), steps: [], numbered: 0 });
  const TYPING = "textarea, input:not([type=range], [type=checkbox], [type=radio], [type=file])";
  const SLIDER_PAUSE_MS = 250; // a slider reports a key's move only after 200 ms

  function onKey(event) {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
    if (event.target.matches?.(TYPING)) return;
    event.preventDefault();
    const type = key === "y" || event.shiftKey ? "redo" : "undo";
    const step = { type, number: ++pressed.numbered, onTheMap: Boolean(document.querySelector(".st-key-frame-plan")) };
    setTimeout(() => {
      pressed.steps.push(step);
      pressed.send("pressed", { page: pressed.page, steps: pressed.steps });
    }, SLIDER_PAUSE_MS);
  }

  if (answeredPage === pressed.page) pressed.steps = pressed.steps.filter(({ number }) => number > answered);
  pressed.send = setStateValue;
  if (!pressed.listening) document.addEventListener("keydown", onKey, true);
  pressed.listening = true;
}

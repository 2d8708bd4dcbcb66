// Ctrl+Z and Ctrl+Y anywhere on the page, except where they mean the text that is being typed.
// Each message holds all steps so far, since Streamlit passes on only the latest of quick ones.
export default function ({ setStateValue }) {
  const pressed = (window.drtKeys ??= { page: Math.random().toString(36).slice(2), events: [], numbered: 0 });
  const TYPING = "textarea, input:not([type=range], [type=checkbox], [type=radio], [type=file])";
  const KEPT = 20;
  const SLIDER_PAUSE_MS = 250; // a slider reports a key's move only after 200 ms

  function onKey(event) {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
    if (event.target.matches?.(TYPING)) return;
    event.preventDefault();
    const type = key === "y" || event.shiftKey ? "redo" : "undo";
    const step = { type, number: ++pressed.numbered, seen: Boolean(document.querySelector(".st-key-frame-plan")) };
    setTimeout(() => {
      pressed.events = [...pressed.events.slice(-KEPT), step];
      pressed.send("pressed", { frame: pressed.page, events: pressed.events });
    }, SLIDER_PAUSE_MS);
  }

  pressed.send = setStateValue;
  if (!pressed.listening) document.addEventListener("keydown", onKey, true);
  pressed.listening = true;
}

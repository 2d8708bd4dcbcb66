// Small helpers for building controls. Text only ever enters the page through `textContent`.
window.Drt = {};

Drt.element = (tag, className, text, parent) => {
  const node = document.createElement(tag);
  if (className) node.className = className;
  if (text !== undefined && text !== null) node.textContent = text;
  if (parent) parent.append(node);
  return node;
};

// A box that floats over the map and keeps clicks and scrolling to itself.
Drt.panel = (map, className) => {
  const node = Drt.element("div", `drt-panel ${className}`, null, map.getContainer());
  L.DomEvent.disableClickPropagation(node).disableScrollPropagation(node);
  return node;
};

Drt.ICONS = {
  select: "M6 3l12 9-5.5 1L15 19l-2.5 1-2.5-6-4 4z",
  rider: "M12 4a3.5 3.5 0 110 7 3.5 3.5 0 010-7zM5 20c0-5 3-7.5 7-7.5s7 2.5 7 7.5z",
  origin: "M6.5 5h11l2.5 6v8h-3v-2H7v2H4v-8zM8 7l-1.5 4h11L16 7zM6 13v2h3v-2zm9 0v2h3v-2z",
  destination: "M6 3h2v1h11l-3 4.5 3 4.5H8v8H6z",
  hub: "M8 3h8a3 3 0 013 3v9a3 3 0 01-2.5 3L18 21h-2.5l-1.3-2.8H9.8L8.5 21H6l1.5-3A3 3 0 015 15V6a3 3 0 013-3zM7 6v5h10V6zm0 7.5v2h2.5v-2zm7.5 0v2H17v-2z",
  home: "M12 3l10 9h-3v8h-5v-6h-4v6H5v-8H2z",
  van: "M2 6h14l6 6v5h-2a2.5 2.5 0 01-5 0H9a2.5 2.5 0 01-5 0H2zM4 8v3.5h4V8zm5.5 0v3.5h4V8zM15 8v3.5h3.8L15.3 8z",
  listed: "M12 2a6.5 6.5 0 011 12.9V22h-2v-7.1A6.5 6.5 0 0112 2zM9 5v7h1.8V9.3h2.4V12H15V5h-1.8v2.7h-2.4V5z",
  "set-down": "M12 2a7.5 7.5 0 017.5 7.5C19.5 15 12 22 12 22S4.5 15 4.5 9.5A7.5 7.5 0 0112 2zm0 4.5a3 3 0 100 6 3 3 0 000-6z",
  zone: "M9 3l12 4-2 13-13 1-4-11zM9.6 5.3L4.3 10.5l3.1 8.4 9.9-.8 1.5-9.7z",
  more: "M4 10h4v4H4zm6 0h4v4h-4zm6 0h4v4h-4z",
  back: "M15 4l1.8 1.8L10.6 12l6.2 6.2L15 20l-8-8z",
  next: "M9 4L7.2 5.8l6.2 6.2-6.2 6.2L9 20l8-8z",
  undo: "M9 4v4h5a6 6 0 010 12H8v-2.4h6a3.6 3.6 0 000-7.2H9V14L3 9z",
  redo: "M15 4v4h-5a6 6 0 000 12h6v-2.4h-6a3.6 3.6 0 010-7.2h5V14l6-5z",
  fit: "M4 4h6v2H6v4H4zm10 0h6v6h-2V6h-4zM4 14h2v4h4v2H4zm14 0h2v6h-6v-2h4z",
  plus: "M11 5h2v6h6v2h-6v6h-2v-6H5v-2h6z",
  minus: "M5 11h14v2H5z",
  play: "M7 4l13 8-13 8z",
  pause: "M6 4h4v16H6zm8 0h4v16h-4z",
};

Drt.icon = (name) => {
  const space = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(space, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.appendChild(document.createElementNS(space, "path")).setAttribute("d", Drt.ICONS[name]);
  return svg;
};

Drt.button = (parent, { icon, text, title }, onClick) => {
  const button = Drt.element("button", "", null, parent);
  button.type = "button";
  if (icon) button.append(Drt.icon(icon));
  if (text) Drt.element("span", "", text, button);
  if (title) button.title = title;
  button.setAttribute("aria-label", text || title);
  button.addEventListener("click", onClick);
  return button;
};

Drt.clock = (seconds) => {
  const minutes = Math.floor(Math.max(seconds, 0) / 60);
  const pad = (number) => String(number).padStart(2, "0");
  return `${pad(Math.floor(minutes / 60) % 24)}:${pad(minutes % 60)}`;
};

// The report's switch between the three ways.
(() => {
  const offered = {};
  Drt.offer = (group, state) => (offered[state.way] = { group, state });

  Drt.choose = (way) => {
    Object.values(offered).forEach(({ group }) => group.remove());
    Drt.view.show(offered[way].group, offered[way].state);
    offered[way].group.addTo(Drt.view.map);
    for (const node of document.querySelectorAll("[data-way]")) {
      if (node.tagName === "BUTTON") node.setAttribute("aria-pressed", node.dataset.way === way);
      else node.hidden = node.dataset.way !== way;
    }
  };

  document.addEventListener("click", ({ target }) => target.matches("button[data-way]") && Drt.choose(target.dataset.way));
})();

// Paper is narrower than the screen, and printing does not wait for the map to notice.
for (const [moment, width] of [["beforeprint", "680px"], ["afterprint", ""]]) {
  addEventListener(moment, () => {
    Drt.view.map.getContainer().style.width = width;
    Drt.view.map.invalidateSize({ animate: false });
    Drt.view.onPaper = Boolean(width);
    Drt.view.fit();
    // Paper cannot be played, so it gets a dispatched day as it ran.
    const { playback } = Drt.view;
    if (width && playback?.knowledge.time) playback.goTo(null);
  });
}

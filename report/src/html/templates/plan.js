"use strict";
// Picking a route out, and zooming the map. The page is complete without either.
const map = document.getElementById("map");
const view = map.viewBox.baseVal;
const whole = { width: view.width, height: view.height };
let picked = null;
let dragged = 0;

function pick(route) {
  picked = route === picked ? null : route;
  document.body.classList.toggle("picking", picked !== null);
  for (const part of document.querySelectorAll("[data-route], [data-routes]")) {
    const routes = (part.dataset.route ?? part.dataset.routes).split(" ");
    part.classList.toggle("picked", routes.includes(picked));
  }
}

function moveTo(x, y) {
  view.x = Math.min(Math.max(x, 0), whole.width - view.width);
  view.y = Math.min(Math.max(y, 0), whole.height - view.height);
}

function zoom(factor, x = view.x + view.width / 2, y = view.y + view.height / 2) {
  const shrink = Math.min(Math.max(view.width / whole.width / factor, 1 / 32), 1);
  const change = (shrink * whole.width) / view.width;
  view.width = shrink * whole.width;
  view.height = shrink * whole.height;
  moveTo(x - (x - view.x) * change, y - (y - view.y) * change);
  map.style.setProperty("--shrink", shrink);
  map.classList.toggle("zoomed", shrink < 1);
}

for (const drawing of document.querySelectorAll("#map, #gantt")) {
  drawing.addEventListener("pointerdown", () => (dragged = 0));
  drawing.addEventListener("click", (event) => {
    if (dragged < 5) pick(event.target.closest("[data-route]")?.dataset.route ?? null);
  });
}
for (const button of document.querySelectorAll("[data-zoom]")) {
  button.addEventListener("click", () => zoom(Number(button.dataset.zoom)));
  button.parentElement.hidden = false;
}
map.addEventListener("pointermove", (event) => {
  if (event.buttons !== 1) return;
  const scale = view.width / map.clientWidth;
  dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
  moveTo(view.x - event.movementX * scale, view.y - event.movementY * scale);
});
// A plain wheel is left to scroll the page. A pinch on a touchpad arrives with Ctrl.
map.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return;
  event.preventDefault();
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
  zoom(event.deltaY < 0 ? 1.25 : 0.8, at.x, at.y);
}, { passive: false });
document.addEventListener("keydown", (event) => event.key === "Escape" && pick(null));

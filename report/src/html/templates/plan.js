"use strict";
// Picking a route out, and zooming the map. The page is complete without either. The choices are
// kept here and not in the drawing, which the dashboard replaces as the plan improves.
const WHOLE_PLAN = { picked: null, x: 0, y: 0, shrink: 1 };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const view = { ...WHOLE_PLAN };
let dragged = 0;

const theMap = () => document.getElementById("map");
const wholeSize = () => [640, Number(theMap().dataset.height)];
const within = (value, least, most) => Math.min(Math.max(value, least), most);

function pick(route) {
  view.picked = route;
  document.body.classList.toggle("picking", route !== null);
  for (const part of document.querySelectorAll("[data-route], [data-routes]")) {
    const routes = (part.dataset.route ?? part.dataset.routes).split(" ");
    part.classList.toggle("picked", routes.includes(route));
  }
}

function moveBy(across, down) {
  const [map, [width, height]] = [theMap(), wholeSize()];
  view.x = within(view.x + across, 0, width * (1 - view.shrink));
  view.y = within(view.y + down, 0, height * (1 - view.shrink));
  map.setAttribute("viewBox", `${view.x} ${view.y} ${width * view.shrink} ${height * view.shrink}`);
  map.style.setProperty("--shrink", view.shrink);
  map.classList.toggle("zoomed", view.shrink < 1);
}

// The point `at` stays in its place. By default that is the middle.
function zoom(factor, at) {
  const [across, down] = at ? [at.x - view.x, at.y - view.y] : wholeSize().map((size) => (size * view.shrink) / 2);
  const shrink = within(view.shrink / factor, 1 / 32, 1);
  const gone = 1 - shrink / view.shrink;
  view.shrink = shrink;
  moveBy(across * gone, down * gone);
}

// Applies the choices to the drawing that is on the page now.
function showPlan() {
  if (!theMap()) return;
  document.querySelector(".zoom").hidden = false;
  pick(document.querySelector(`[data-route="${view.picked}"]`) ? view.picked : null);
  moveBy(0, 0);
}

document.addEventListener("pointerdown", () => (dragged = 0));
document.addEventListener("click", ({ target }) => {
  const route = target.closest("[data-route]")?.dataset.route ?? null;
  if (target.dataset.zoom) zoom(Number(target.dataset.zoom));
  else if (target.closest("#map, #gantt") && dragged < 5) pick(route === view.picked ? null : route);
});
document.addEventListener("pointermove", (event) => {
  if (event.buttons !== 1 || !event.target.closest("#map")) return;
  const scale = (wholeSize()[0] * view.shrink) / theMap().clientWidth;
  dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
  moveBy(-event.movementX * scale, -event.movementY * scale);
});
// A plain wheel is left to scroll the page. A pinch on a touchpad arrives with Ctrl.
document.addEventListener("wheel", (event) => {
  if (!event.ctrlKey || !event.target.closest("#map")) return;
  event.preventDefault();
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(theMap().getScreenCTM().inverse());
  zoom(event.deltaY < 0 ? 1.25 : 0.8, at);
}, { passive: false });
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") pick(null);
  if (!(event.key in ARROWS && event.target.dataset.zoom)) return;
  event.preventDefault();
  moveBy(...ARROWS[event.key].map((sign) => sign * 80 * view.shrink));
});
showPlan();

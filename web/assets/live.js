"use strict";
// Keeps the page up to date. The coordinator draws and escapes each part; this only puts it in place.
const ROUND = 1000;
const LONGEST_WAIT = 10000;
const element = (id) => document.getElementById(id);
// Aborted when the page turns to something else.
let showing = new AbortController();

// Throws if the coordinator is out of reach.
function ask(path, options = {}) {
  const token = sessionStorage.getItem("token");
  const headers = { ...options.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  return fetch(path, { ...options, headers });
}

async function causeOf(reply) {
  return (await reply.json().catch(() => ({}))).error ?? `The coordinator answered ${reply.status}.`;
}

function say(text) {
  element("message").textContent = text;
  element("message").hidden = !text;
  if (text) element("message").scrollIntoView({ block: "nearest" });
}

function markLost(isLost) {
  element("lost").hidden = !isLost;
  document.body.classList.toggle("lost", isLost);
}

// Repeats `step` while the tab is in sight, until it returns true. Only a step that is always
// quick can tell that the coordinator is lost, or frozen.
async function repeat(signal, isQuick, step) {
  while (!signal.aborted) {
    if (!document.hidden) {
      const timer = isQuick && setTimeout(() => signal.aborted || markLost(true), LONGEST_WAIT);
      const outcome = await step().then((isDone) => ({ isDone }), () => null);
      clearTimeout(timer);
      if (isQuick && !signal.aborted) markLost(!outcome);
      if (outcome?.isDone) return;
    }
    await new Promise((resolve) => setTimeout(resolve, ROUND));
  }
}

function keepFresh(id, path, signal) {
  let tag = null;
  repeat(signal, id === "summary", async () => {
    const reply = await ask(path, { signal, headers: tag ? { "If-None-Match": tag } : {} });
    if (reply.status === 304) return;
    if (reply.status === 401) return turn();
    // A proxy answers so while the coordinator is away.
    if ([502, 504].includes(reply.status)) throw new Error("no coordinator");
    const fresh = document.createElement("template");
    if (reply.ok) fresh.innerHTML = await reply.text();
    else if (id === "summary") {
      const alert = { className: "alert", textContent: await causeOf(reply) };
      fresh.content.append(Object.assign(document.createElement("p"), alert));
    }
    if (signal.aborted) return;
    tag = reply.headers.get("ETag");
    morph(element(id), fresh.content);
    if (id === "details") showPlan();
    else document.title = `${document.querySelector("h1")?.textContent ?? "Not found"} – syncroute`;
  });
}

function showSession({ refused, name, read_only: isReadOnly }) {
  const hasToken = sessionStorage.getItem("token") !== null;
  if (refused && (hasToken || !refused.includes("token is needed"))) say(refused);
  if (refused) sessionStorage.removeItem("token");
  element("sign-in").hidden = !refused;
  element("sign-out").hidden = Boolean(refused) || !hasToken;
  element("new").hidden = Boolean(refused);
  element("holder").textContent = [name, isReadOnly && "read-only"].filter(Boolean).join(", ");
  document.body.classList.toggle("read-only", Boolean(refused || isReadOnly));
  if (refused) element("token").focus();
}

// Shows what the address names after its #.
function turn() {
  showing.abort();
  const { signal } = (showing = new AbortController());
  for (const id of ["summary", "details"]) element(id).replaceChildren();
  Object.assign(view, WHOLE_PLAN);
  const subject = location.hash.match(/^#\/((?:jobs|campaigns)\/[\w%-]+)$/)?.[1];
  repeat(signal, true, async () => {
    const session = await (await ask("view/session", { signal })).json();
    showSession(session);
    if (session.refused) return true;
    keepFresh("summary", `view/${subject ?? "cluster"}`, signal);
    if (subject) keepFresh("details", `view/${subject}/details`, signal);
    return true;
  });
}

addEventListener("hashchange", () => {
  say("");
  document.querySelector("main").focus();
  turn();
});
turn();

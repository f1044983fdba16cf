"use strict";
// What the user can do: sign in and out, upload, cancel and download.

// Says why, and returns nothing, if the request fails.
async function attempt(button, path, options) {
  say("");
  if (button.ariaDisabled) return;
  button.ariaDisabled = "true";
  try {
    const reply = await ask(path, options);
    if (reply.ok) return await reply.blob();
    say(await causeOf(reply));
  } catch {
    say("The coordinator did not answer, or would not take a file so large.");
  } finally {
    button.ariaDisabled = null;
  }
}

function showUpload(isShown) {
  element("upload").hidden = !isShown;
  element("new").ariaExpanded = String(isShown);
  if (isShown) element("upload").elements.problem.focus();
}

element("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  const token = element("token").value.trim();
  event.target.reset();
  if (!/^[!-~]+$/.test(token)) return say("A token is visible ASCII characters, with no spaces.");
  say("");
  sessionStorage.setItem("token", token);
  turn();
});
element("sign-out").addEventListener("click", () => {
  say("");
  sessionStorage.removeItem("token");
  turn();
});

element("new").addEventListener("click", () => showUpload(element("upload").hidden));
element("upload").addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  const answer = await attempt(form.querySelector("button"), "api/jobs", { method: "POST", body: new FormData(form) });
  if (!answer) return;
  const { job, notes } = JSON.parse(await answer.text());
  form.reset();
  showUpload(false);
  addEventListener("hashchange", () => say(notes.join("\n")), { once: true });
  location.hash = `#/jobs/${job}`;
});
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (event.target.type === "file" || !event.dataTransfer.files.length) return;
  event.preventDefault();
  if (event.dataTransfer.files.length > 1) return say("Drop one file here, and each other on its own field.");
  showUpload(true);
  element("upload").elements.problem.files = event.dataTransfer.files;
});

document.addEventListener("click", async ({ target }) => {
  const { post, download, name } = target.dataset;
  if (post) await attempt(target, post, { method: "POST" });
  // A link could not carry the token.
  const file = download && (await attempt(target, download));
  if (!file) return;
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
});
